using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Summaries;
using Sim.Simulation.Tables;

namespace Sim.Reports.Figures;

/// <summary>
/// The bias in every cell, in the order of nested loops over the factors (Rücker and Schwarzer, 2014).
/// </summary>
internal static class NestedLoopPlot
{
    private const int Width = 1000;
    private const int BiasHeight = 320;
    private const int FactorHeight = 38;
    private const int MarginsHeight = 40;
    private const int MostCellsWithThickLines = 200;
    private const double LoneMarkerSize = 2;
    private const string FactorAxis = "factors";

    // Each factor has a strip of height 1 on the factors' axis, with its steps below and its label above.
    private const double StepsHeight = 0.45;
    private const double LabelDepth = 0.55;
    private const double RoomUnderStrips = 0.1;

    public static Figure? Draw(Results results)
    {
        Grid grid = results.Study.Grid;
        string? term = results.Summary.MainTerms(results.Study).FirstOrDefault()?.Text;
        List<CellBiases> measured = Measure(results, term);
        if (measured.Count == 0)
        {
            return null;
        }
        Cell[] cells = [.. measured.Select(each => each.Cell)];
        Factor[] factors = [.. grid.Factors.Where(factor => Varies(factor, cells))];
        int height = BiasHeight + factors.Length * FactorHeight;
        double factorsShare = 1 - (double)BiasHeight / height;

        PlotModel model = BiasPanel(measured, term, factorsShare);
        List<LineLook> looks = AddMethods(model, grid.Methods, measured);
        AddFactors(model, factors, cells, factorsShare);

        var canvas = new Canvas(Width, new OxySize(Width, height + MarginsHeight), looks);
        canvas.Add(model, title: "", row: 0, column: 0);
        return new Figure(
            "nested-loop",
            $"Nested-loop plot of the bias of {term}",
            "Each step is one cell. The grey lines rise through each factor's levels in the order listed.",
            canvas
        );
    }

    /// <summary>The cells in which some method has a bias.</summary>
    private static List<CellBiases> Measure(Results results, string? term)
    {
        List<CellBiases> measured = [];
        foreach (Cell cell in results.Study.Grid.Cells)
        {
            double[] biases = [.. results.Study.Grid.Methods.Select(method => Bias(results, cell, method, term))];
            if (biases.Any(double.IsFinite))
            {
                measured.Add(new CellBiases(cell, biases));
            }
        }
        return measured;
    }

    private static double Bias(Results results, Cell cell, string method, string? term)
    {
        Query? query = Query.Over([cell], [method], term, TermMeasures.Bias);
        Answer? answer = query is null ? null : results.Evaluate(query);
        return answer?.Measured.Value ?? double.NaN;
    }

    private static bool Varies(Factor factor, Cell[] cells) =>
        cells.DistinctBy(cell => cell.At[factor.Name]?.Key).Count() > 1;

    private static PlotModel BiasPanel(List<CellBiases> measured, string? term, double factorsShare)
    {
        double[] range = [0, .. measured.SelectMany(each => each.ByMethod).Where(double.IsFinite)];
        LinearAxis vertical = PlotStyle.Axis(AxisPosition.Left, $"bias of {term}", range.Min(), range.Max());
        vertical.StartPosition = factorsShare;
        var horizontal = new LinearAxis
        {
            Position = AxisPosition.Bottom,
            Minimum = 0,
            Maximum = measured.Count,
            IsAxisVisible = false,
        };
        PlotModel model = PlotStyle.Panel(bottomMargin: 8);
        model.Axes.Add(vertical);
        model.Axes.Add(horizontal);
        model.Annotations.Add(PlotStyle.Guide(0));
        return model;
    }

    /// <summary>Returns the looks of the methods that have a line.</summary>
    private static List<LineLook> AddMethods(PlotModel model, IReadOnlyList<string> methods, List<CellBiases> measured)
    {
        double thickness = measured.Count > MostCellsWithThickLines ? 0.8 : 1.5;
        List<LineLook> looks = [];
        foreach ((int m, string method) in methods.Index())
        {
            double[] biases = [.. measured.Select(each => each.ByMethod[m])];
            if (biases.Any(double.IsFinite))
            {
                LineLook look = LineLook.OfMethod(method, methods);
                LineSeries marks = LoneCells(biases, look);
                model.Series.Add(Steps(biases, look.Colour, look.Dashes, thickness));
                model.Series.Add(marks);
                looks.Add(marks.Points.Count > 0 ? look : look.WithoutMarker());
            }
        }
        return looks;
    }

    /// <summary>A step without a neighbour is too short to show its dashes, so it gets a marker.</summary>
    private static LineSeries LoneCells(double[] biases, LineLook look)
    {
        bool HasBias(int cell) => cell >= 0 && cell < biases.Length && double.IsFinite(biases[cell]);

        var series = new LineSeries
        {
            LineStyle = LineStyle.None,
            MarkerType = look.Marker,
            MarkerSize = LoneMarkerSize,
            MarkerFill = look.Colour,
        };
        for (int cell = 0; cell < biases.Length; cell++)
        {
            if (HasBias(cell) && !HasBias(cell - 1) && !HasBias(cell + 1))
            {
                series.Points.Add(new DataPoint(cell + 0.5, biases[cell]));
            }
        }

        return series;
    }

    private static void AddFactors(PlotModel model, Factor[] factors, Cell[] cells, double factorsShare)
    {
        if (factors.Length == 0)
        {
            return;
        }
        model.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Left,
                Key = FactorAxis,
                Minimum = -factors.Length - RoomUnderStrips,
                Maximum = 0,
                EndPosition = factorsShare,
                IsAxisVisible = false,
            }
        );
        foreach ((int strip, Factor factor) in factors.Index())
        {
            AddFactor(model, factor, cells, strip);
        }
    }

    private static void AddFactor(PlotModel model, Factor factor, Cell[] cells, int strip)
    {
        Level[] levels = [.. factor.Levels.Where(level => cells.Any(cell => cell.At[factor.Name]?.Key == level.Key))];
        double Height(Cell cell)
        {
            int index = Array.FindIndex(levels, level => level.Key == cell.At[factor.Name]?.Key);
            double rise = StepsHeight * index / Math.Max(1, levels.Length - 1);
            return index >= 0 ? rise - strip - 1 : double.NaN;
        }

        LineSeries steps = Steps(cells.Select(Height), PlotStyle.Grey, LineStyle.Solid, thickness: 0.7);
        steps.YAxisKey = FactorAxis;
        model.Series.Add(steps);

        string levelNames = string.Join(", ", levels.Select(level => level.Name));
        model.Annotations.Add(
            new TextAnnotation
            {
                Text = PlotStyle.Literal($"{factor.Name}: {levelNames}"),
                TextPosition = new DataPoint(0, -strip - LabelDepth),
                TextHorizontalAlignment = HorizontalAlignment.Left,
                TextVerticalAlignment = VerticalAlignment.Bottom,
                Offset = new ScreenVector(4, -2),
                Padding = new OxyThickness(0),
                StrokeThickness = 0,
                YAxisKey = FactorAxis,
            }
        );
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
        foreach ((int i, double value) in values.Index())
        {
            series.Points.Add(new DataPoint(i, value));
            series.Points.Add(new DataPoint(i + 1, value));
        }
        return series;
    }

    private sealed record CellBiases(Cell Cell, double[] ByMethod);
}
