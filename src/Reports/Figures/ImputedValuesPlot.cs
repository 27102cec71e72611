using MathNet.Numerics.Statistics;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Sim.Reports.Figures;

/// <summary>Each item's observed values beside its imputed ones: shares where it has few values, and else densities.</summary>
internal static class ImputedValuesPlot
{
    private const int PanelWidth = 280;
    private const int PanelHeight = 180;
    private const int Across = 3;
    private const int MostValuesAsBars = 12;
    private const int DensityPoints = 80;
    private const double BarWidth = 0.35;

    private static readonly LineLook[] Looks =
    [
        LineLook.Of("observed", 0, LineLook.SkyBlue).WithoutMarker(),
        LineLook.Of("imputed", 0, LineLook.Vermilion).WithoutMarker(),
    ];

    /// <summary>Null if nothing was imputed.</summary>
    public static Figure? Draw(ImputationRecord record)
    {
        var canvas = new Canvas(Across * PanelWidth, new OxySize(PanelWidth, PanelHeight), Looks);
        int[] items = [.. Enumerable.Range(0, record.Imputed.Length).Where(item => record.Imputed[item].Count > 0)];
        foreach ((int position, int item) in items.Index())
        {
            string name = record.Sample.Analysis.Items[item];
            double[][] sets =
            [
                [.. record.Sample.Data.Column(name).Where(double.IsFinite)],
                [.. record.Imputed[item]],
            ];
            double[] levels = [.. sets.SelectMany(set => set).Distinct().Order()];
            string[]? labels = record.Sample.Analysis.Types.Nominal.GetValueOrDefault(name);
            PlotModel panel =
                labels is not null || levels.Length <= MostValuesAsBars
                    ? Bars(sets, levels, labels)
                    : Densities(sets, levels[0], levels[^1]);
            canvas.Add(panel, name, position / Across, position % Across);
        }
        return items.Length == 0
            ? null
            : new Figure("imputed", "Observed and imputed values", "Under MAR the two may rightly differ.", canvas);
    }

    private static PlotModel Bars(double[][] sets, double[] levels, string[]? labels)
    {
        PlotModel model = PlotStyle.Panel();
        double highest = 0;
        foreach ((int side, double[] values) in sets.Index())
        {
            var bars = new RectangleBarSeries { FillColor = Looks[side].Colour, StrokeThickness = 0 };
            foreach ((int position, double level) in levels.Index())
            {
                double share = (double)values.Count(value => value == level) / values.Length;
                highest = Math.Max(highest, share);
                bars.Items.Add(
                    new RectangleBarItem(position + (side - 1) * BarWidth, 0, position + side * BarWidth, share)
                );
            }
            model.Series.Add(bars);
        }
        LinearAxis axis = PlotStyle.Axis(AxisPosition.Bottom, "", -BarWidth, levels.Length - 1 + BarWidth);
        Func<double, string> number = axis.LabelFormatter;
        axis.MajorStep = 1;
        axis.LabelFormatter = position =>
        {
            double level = levels[Math.Clamp((int)Math.Round(position), 0, levels.Length - 1)];
            return labels is null ? number(level) : PlotStyle.Literal(labels[(int)level - 1]);
        };
        model.Axes.Add(axis);
        model.Axes.Add(PlotStyle.Axis(AxisPosition.Left, "share", 0, highest));
        return model;
    }

    /// <summary>With one bandwidth for both, by Silverman's (1986) rule for as many values as are observed.</summary>
    private static PlotModel Densities(double[][] sets, double least, double most)
    {
        double bandwidth = 1.06 * sets[0].Concat(sets[1]).StandardDeviation() * Math.Pow(sets[0].Length, -0.2);
        PlotModel model = PlotStyle.Panel();
        double highest = 0;
        foreach ((int side, double[] values) in sets.Index())
        {
            var curve = new FunctionSeries(
                x => KernelDensity.EstimateGaussian(x, bandwidth, values),
                least,
                most,
                DensityPoints
            )
            {
                Color = Looks[side].Colour,
            };
            highest = Math.Max(highest, curve.Points.Max(point => point.Y));
            model.Series.Add(curve);
        }
        model.Axes.Add(PlotStyle.Axis(AxisPosition.Bottom, "", least, most));
        model.Axes.Add(PlotStyle.Axis(AxisPosition.Left, "density", 0, highest));
        return model;
    }
}
