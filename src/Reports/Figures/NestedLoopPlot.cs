using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Summaries;
using Sim.Simulation.Tables;

namespace Sim.Reports.Figures;

/// <summary>The bias in every cell, in the order of nested loops over the factors (Rücker and Schwarzer, 2014).</summary>
internal static class NestedLoopPlot
{
    private const int Width = 1000;
    private const int BiasHeight = 320;
    private const int FactorHeight = 34;
    private const string FactorAxis = "factors";

    public static Figure? Draw(Results results)
    {
        Grid grid = results.Run.Grid;
        string? term = results.Summary.MainTerms(results.Study).FirstOrDefault()?.Text;
        double Bias(Cell cell, string method) =>
            Query.Over([cell], [method], term, TermMeasures.Bias) is Query query
                ? results.Evaluate(query)?.Measured.Value ?? double.NaN
                : double.NaN;
        (Cell Cell, double[] Bias)[] cells =
        [
            .. grid
                .Cells.Select(cell => (cell, grid.Methods.Select(method => Bias(cell, method)).ToArray()))
                .Where(each => each.Item2.Any(double.IsFinite)),
        ];
        if (cells.Length == 0)
        {
            return null;
        }
        Factor[] factors =
        [
            .. grid.Factors.Where(factor => cells.DistinctBy(each => each.Cell.At[factor.Name]?.Key).Count() > 1),
        ];
        double[] all = [0, .. cells.SelectMany(each => each.Bias).Where(double.IsFinite)];
        int height = BiasHeight + factors.Length * FactorHeight;
        PlotModel model = Canvas.Panel("", bottomMargin: 8);
        LinearAxis vertical = Canvas.Axis(AxisPosition.Left, $"bias of {term}", all.Min(), all.Max());
        vertical.StartPosition = 1 - (double)BiasHeight / height;
        model.Axes.Add(vertical);
        model.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Bottom,
                Minimum = 0,
                Maximum = cells.Length,
                IsAxisVisible = false,
            }
        );
        model.Annotations.Add(
            new LineAnnotation
            {
                Type = LineAnnotationType.Horizontal,
                Y = 0,
                Color = Canvas.Grey,
                LineStyle = LineStyle.Dash,
                Layer = AnnotationLayer.BelowSeries,
            }
        );
        LineLook[] looks =
        [
            .. grid.Methods.Select((method, m) => LineLook.Of(method, m) with { Marker = MarkerType.None }),
        ];
        int[] drawn =
        [
            .. Enumerable.Range(0, looks.Length).Where(m => cells.Any(each => double.IsFinite(each.Bias[m]))),
        ];
        foreach (int m in drawn)
        {
            model.Series.Add(
                Steps(
                    cells.Select(each => each.Bias[m]),
                    looks[m].Colour,
                    looks[m].Dashes,
                    cells.Length > 200 ? 0.8 : 1.5
                )
            );
        }
        AddFactors(model, factors, [.. cells.Select(each => each.Cell)], vertical.StartPosition);
        var canvas = new Canvas(Width, drawn.Select(m => looks[m]));
        canvas.Add(model, 0, 0, Width, height + 40);
        return new Figure(
            "nested-loop",
            $"Nested-loop plot of the bias of {term}",
            "Each step is one cell. The grey lines rise through each factor's levels in the order listed.",
            canvas.ToSvg(),
            Width
        );
    }

    private static void AddFactors(PlotModel model, Factor[] factors, Cell[] cells, double share)
    {
        if (factors.Length > 0)
        {
            model.Axes.Add(
                new LinearAxis
                {
                    Position = AxisPosition.Left,
                    Key = FactorAxis,
                    Minimum = -factors.Length - 0.1,
                    Maximum = 0,
                    EndPosition = share,
                    IsAxisVisible = false,
                }
            );
        }
        foreach ((int f, Factor factor) in factors.Index())
        {
            Level[] levels =
            [
                .. factor.Levels.Where(level => cells.Any(cell => cell.At[factor.Name]?.Key == level.Key)),
            ];
            double Height(Cell cell) =>
                Array.FindIndex(levels, level => level.Key == cell.At[factor.Name]?.Key) is >= 0 and int at
                    ? 0.45 * at / Math.Max(1, levels.Length - 1) - f - 1
                    : double.NaN;
            LineSeries steps = Steps(cells.Select(Height), Canvas.Grey, LineStyle.Solid, 0.7);
            steps.YAxisKey = FactorAxis;
            model.Series.Add(steps);
            model.Annotations.Add(
                new TextAnnotation
                {
                    Text = Canvas.Literal($"{factor.Name}: {string.Join(", ", levels.Select(level => level.Name))}"),
                    TextPosition = new DataPoint(0, -f - 0.55),
                    TextHorizontalAlignment = HorizontalAlignment.Left,
                    TextVerticalAlignment = VerticalAlignment.Bottom,
                    Offset = new ScreenVector(4, -4),
                    StrokeThickness = 0,
                    YAxisKey = FactorAxis,
                }
            );
        }
    }

    private static LineSeries Steps(IEnumerable<double> values, OxyColor colour, LineStyle dashes, double thickness)
    {
        var series = new LineSeries
        {
            Color = colour,
            LineStyle = dashes,
            StrokeThickness = thickness,
            MinimumSegmentLength = 0,
            LineJoin = LineJoin.Miter,
        };
        series.Points.AddRange(values.SelectMany((value, i) => (DataPoint[])[new(i, value), new(i + 1, value)]));
        return series;
    }
}
