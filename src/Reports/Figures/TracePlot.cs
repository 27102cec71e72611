using MathNet.Numerics.Statistics;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Sim.Reports.Figures;

/// <summary>The mean and standard deviation of each item's imputed values, sweep by sweep (van Buuren, 2018, section 6.5).</summary>
internal static class TracePlot
{
    private const int PanelWidth = 360;
    private const int PanelHeight = 150;
    private const byte Opacity = 140;

    private static readonly LineLook Chain = LineLook.Of("one chain", 0, LineLook.Vermilion).WithoutMarker();

    /// <summary>Null if nothing was imputed in sweeps.</summary>
    public static Figure? Draw(ImputationRecord record)
    {
        if (record.Traces.Count == 0)
        {
            return null;
        }
        var canvas = new Canvas(2 * PanelWidth, new OxySize(PanelWidth, PanelHeight), [Chain]);
        foreach (var (row, traces) in record.Traces.GroupBy(trace => trace.Key.Item).OrderBy(item => item.Key).Index())
        {
            DataPoint[][] Lines(Func<RunningStatistics, double> moment) =>
                [
                    .. traces
                        .GroupBy(
                            trace => trace.Key.Chain,
                            trace => new DataPoint(trace.Key.Sweep + 1, moment(trace.Value))
                        )
                        .Select(chain => chain.ToArray()),
                ];
            string name = record.Sample.Analysis.Items[traces.Key];
            canvas.Add(PanelOf(Lines(values => values.Mean)), $"{name}: mean", row, 0);
            canvas.Add(
                PanelOf(Lines(values => values.Count > 1 ? values.StandardDeviation : 0)),
                $"{name}: standard deviation",
                row,
                1
            );
        }
        return new Figure(
            "traces",
            "Imputed values by sweep",
            "Chains that have converged mingle, and have no trend.",
            canvas
        );
    }

    private static PlotModel PanelOf(DataPoint[][] chains)
    {
        DataPoint[] points = [.. chains.SelectMany(chain => chain)];
        PlotModel model = PlotStyle.Panel();
        LinearAxis sweeps = PlotStyle.Axis(AxisPosition.Bottom, "sweep", 1, points.Max(point => point.X));
        sweeps.MinimumMajorStep = 1;
        model.Axes.Add(sweeps);
        model.Axes.Add(
            PlotStyle.Axis(AxisPosition.Left, "", points.Min(point => point.Y), points.Max(point => point.Y))
        );
        foreach (DataPoint[] chain in chains)
        {
            var line = new LineSeries { Color = OxyColor.FromAColor(Opacity, Chain.Colour), StrokeThickness = 1 };
            line.Points.AddRange(chain);
            model.Series.Add(line);
        }
        return model;
    }
}
