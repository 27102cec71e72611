using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using Sim.Models.Input;
using Sim.Simulation.Summaries;

namespace Sim.Reports.Figures;

/// <summary>Each replication's interval, ranked by how far it is from holding the true value (Morris, White and Crowther, 2019).</summary>
internal static class ZipPlot
{
    private const int PanelWidth = 240;
    private const int PanelHeight = 300;
    private const int MostAcross = 4;

    public static Figure? Draw(IntervalSample? sample)
    {
        if (sample is null)
        {
            return null;
        }
        LineLook holds = LineLook.Of("holds the true value", 6) with { Marker = MarkerType.None },
            misses = LineLook.Of("misses it", 1) with { Marker = MarkerType.None };
        int across = Math.Min(MostAcross, sample.Methods.Count);
        var canvas = new Canvas(Math.Max(2, across) * PanelWidth, [holds, misses]);

        // A few wild intervals would otherwise squeeze all others into a line.
        double[] limits =
        [
            .. sample
                .Methods.SelectMany(method => method.Lower.Concat(method.Upper))
                .Select(limit => (double)limit)
                .Order(),
        ];
        (double least, double most) = (
            Math.Min(sample.Truth, limits[limits.Length / 100]),
            Math.Max(sample.Truth, limits[^(1 + limits.Length / 100)])
        );
        foreach ((int m, RankedIntervals method) in sample.Methods.Index())
        {
            int count = method.Lower.Length;
            PlotModel model = Canvas.Panel(
                $"{method.Method}: {Numbers.Fixed(100.0 * method.Covering / count, 1)}% of {count}"
            );
            model.Axes.Add(Canvas.Axis(AxisPosition.Bottom, sample.Term, least, most));
            model.Axes.Add(Canvas.Axis(AxisPosition.Left, m % across == 0 ? "centile of |z|" : "", 0, 100));
            foreach (IGrouping<bool, int> part in Enumerable.Range(0, count).GroupBy(i => i < method.Covering))
            {
                var bars = new LineSeries
                {
                    Color = (part.Key ? holds : misses).Colour,
                    StrokeThickness = Math.Min(3, 200.0 / count),
                    MinimumSegmentLength = 0,
                    EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
                };
                bars.Points.AddRange(
                    part.SelectMany(i =>
                        (DataPoint[])
                            [
                                new(method.Lower[i], 100 * (i + 0.5) / count),
                                new(method.Upper[i], 100 * (i + 0.5) / count),
                                DataPoint.Undefined,
                            ]
                    )
                );
                model.Series.Add(bars);
            }
            model.Annotations.Add(
                new LineAnnotation
                {
                    Type = LineAnnotationType.Vertical,
                    X = sample.Truth,
                    Color = OxyColors.Black,
                    LineStyle = LineStyle.Solid,
                }
            );
            model.Annotations.Add(
                new LineAnnotation
                {
                    Type = LineAnnotationType.Horizontal,
                    Y = 95,
                    Color = Canvas.Grey,
                    LineStyle = LineStyle.Dash,
                }
            );
            canvas.Add(model, m % across * PanelWidth, m / across * PanelHeight, PanelWidth, PanelHeight);
        }
        string where =
            sample.Cell.Length > 0
                ? $" The cell is the one where coverage is lowest, averaged over the methods: {sample.Cell.Replace(";", ", ")}."
                : "";
        return new Figure(
            "zip",
            $"Zip plot of the 95% intervals of {sample.Term}",
            $"With nominal coverage, the colour changes at the dashed line.{where}",
            canvas.ToSvg(),
            canvas.Width
        );
    }
}
