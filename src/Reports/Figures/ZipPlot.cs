using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using Sim.Models.Input;
using Sim.Simulation.Studies;
using Sim.Simulation.Summaries;

namespace Sim.Reports.Figures;

/// <summary>
/// Each replication's interval, ranked by how far it is from holding the true value (Morris, White and Crowther, 2019).
/// </summary>
internal static class ZipPlot
{
    private const int PanelWidth = 240;
    private const int PanelHeight = 300;
    private const int MostAcross = 4;
    private const int LeastWidthInPanels = 2;
    private const double ThicknessOfAllBars = 200;
    private const double ThickestBar = 3;
    private const double FenceInQuartileRanges = 3;

    private static readonly LineLook Holds = LineLook.Of("holds the true value", 0, LineLook.SkyBlue).WithoutMarker();
    private static readonly LineLook Misses = LineLook.Of("misses it", 0, LineLook.Vermilion).WithoutMarker();

    public static Figure? Draw(IntervalSample? sample, Study study)
    {
        if (sample is null)
        {
            return null;
        }
        double confidence = sample.ConfidenceIn(study);
        int across = Math.Min(MostAcross, sample.Methods.Count);
        var canvas = new Canvas(
            Math.Max(LeastWidthInPanels, across) * PanelWidth,
            new OxySize(PanelWidth, PanelHeight),
            [Holds, Misses]
        );
        (double least, double most) = RangeOf(sample);
        foreach ((int m, RankedIntervals method) in sample.Methods.Index())
        {
            (int row, int column) = Math.DivRem(m, across);
            PlotModel model = PlotStyle.Panel();
            model.Axes.Add(PlotStyle.Axis(AxisPosition.Bottom, sample.Term, least, most));
            model.Axes.Add(PlotStyle.Axis(AxisPosition.Left, column == 0 ? "centile of |z|" : "", 0, 100));
            AddBars(model, method, least, most);
            model.Annotations.Add(TruthLine(sample.Truth));
            model.Annotations.Add(PlotStyle.Guide(100 * confidence, AnnotationLayer.AboveSeries));
            canvas.Add(model, TitleOf(method), row, column);
        }
        string title = $"Zip plot of the {Numbers.Percent(confidence)} intervals of {sample.Term}";
        return new Figure("zip", title, NoteOf(sample), canvas);
    }

    /// <summary>
    /// Without the outer centiles and within Tukey's outer fences, since a few wild intervals, or one wild method, would
    /// squeeze all others into a line. Half of each method's intervals still reach into the range.
    /// </summary>
    public static (double Least, double Most) RangeOf(IntervalSample sample)
    {
        float[] Closed(IEnumerable<float> limits) =>
            [.. limits.Where(limit => !IsOpen(limit)).DefaultIfEmpty((float)sample.Truth).Order()];

        double Median(float[] limits) => Centile(Closed(limits), 50);

        float[] all = Closed(sample.Methods.SelectMany(method => method.Lower.Concat(method.Upper)));
        double reach = FenceInQuartileRanges * (Centile(all, 75) - Centile(all, 25));
        double least = Math.Max(Centile(all, 1), Centile(all, 25) - reach);
        double most = Math.Min(Centile(all, 99), Centile(all, 75) + reach);
        double[] shown =
        [
            sample.Truth,
            Math.Min(least, sample.Methods.Min(method => Median(method.Upper))),
            Math.Max(most, sample.Methods.Max(method => Median(method.Lower))),
        ];
        return (shown.Min(), shown.Max());
    }

    private static double Centile(float[] sorted, int percent) => sorted[sorted.Length * percent / 100];

    private static bool IsOpen(float limit) => Math.Abs(limit) == float.MaxValue;

    private static string TitleOf(RankedIntervals method)
    {
        int count = method.Lower.Length;
        string coverage = Numbers.Fixed(100.0 * method.Covering / count, 1);
        return $"{method.Method}: {coverage}% of {count}";
    }

    private static void AddBars(PlotModel model, RankedIntervals method, double least, double most)
    {
        // An open end is drawn to beyond the edge of the panel.
        double overhang = 1 + most - least;
        double Drawn(float limit) => IsOpen(limit) ? Math.Clamp(limit, least - overhang, most + overhang) : limit;

        int count = method.Lower.Length;
        foreach (IGrouping<bool, int> ranks in Enumerable.Range(0, count).GroupBy(rank => rank < method.Covering))
        {
            var bars = new LineSeries
            {
                Color = ranks.Key ? Holds.Colour : Misses.Colour,
                StrokeThickness = Math.Min(ThickestBar, ThicknessOfAllBars / count),
                MinimumSegmentLength = 0,
                EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
            };
            foreach (int rank in ranks)
            {
                double centile = 100 * (rank + 0.5) / count;
                bars.Points.Add(new DataPoint(Drawn(method.Lower[rank]), centile));
                bars.Points.Add(new DataPoint(Drawn(method.Upper[rank]), centile));
                bars.Points.Add(DataPoint.Undefined);
            }
            model.Series.Add(bars);
        }
    }

    private static LineAnnotation TruthLine(double truth) =>
        new()
        {
            Type = LineAnnotationType.Vertical,
            X = truth,
            Color = OxyColors.Black,
            LineStyle = LineStyle.Solid,
        };

    private static string NoteOf(IntervalSample sample)
    {
        const string note =
            "With nominal coverage, the colour changes at the dashed line. Wild intervals run off the panels.";
        if (sample.Cell.Length == 0)
        {
            return note;
        }
        string cell = sample.Cell.Replace(";", ", ");
        return $"{note} The cell is the one where coverage is lowest, averaged over the methods: {cell}.";
    }
}
