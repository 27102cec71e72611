using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using Sim.Simulation.Planning;
using Sim.Simulation.Store;

namespace Sim.Reports.Figures;

/// <summary>
/// A search's curve: the measure at each level that was tried, and the answer with its interval on the target's line.
/// </summary>
internal static class SearchPlot
{
    private const int PanelWidth = 420;
    private const int PanelHeight = 280;
    private const int PanelsInRow = 2;
    private const int CurveSteps = 40;

    public static Figure Draw(SearchGoal goal, IReadOnlyList<SearchLine> lines)
    {
        string[] methods = [.. lines.Select(line => line.Method).Distinct()];
        LineLook[] looks = [.. methods.Select(method => LineLook.OfMethod(method, methods).WithoutMarker())];
        IGrouping<string, SearchLine>[] panels = [.. lines.GroupBy(line => line.Others.ToString())];
        var canvas = new Canvas(
            Math.Min(PanelsInRow, panels.Length) * PanelWidth,
            new OxySize(PanelWidth, PanelHeight),
            looks
        );
        foreach ((int k, IGrouping<string, SearchLine> panel) in panels.Index())
        {
            (SearchAnswer, LineLook)[] answers =
            [
                .. panel.Select(line => (line.Answer, looks[methods.IndexOf(line.Method)])),
            ];
            canvas.Add(PanelOf(goal, answers), panel.Key, k / PanelsInRow, k % PanelsInRow);
        }

        return new Figure(
            "plan",
            $"The {goal.Subject} by {goal.Factor}",
            "A point's size shows its replications. The thick bar is the interval of the answer.",
            canvas
        );
    }

    private static PlotModel PanelOf(SearchGoal goal, (SearchAnswer Answer, LineLook Look)[] answers)
    {
        PlotModel model = PlotStyle.Panel();
        List<DataPoint> all = [];
        foreach ((SearchAnswer answer, LineLook look) in answers)
        {
            var tried = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerFill = look.Colour };
            foreach (CurvePoint point in answer.Points.Where(CurveTarget.IsInformative))
            {
                all.Add(new DataPoint(answer.Lattice.Levels[point.Index], point.Measured.Value));
                tried.Points.Add(
                    new ScatterPoint(all[^1].X, all[^1].Y, size: Math.Max(1.5, Math.Pow(point.Used, 0.25) / 2))
                );
            }

            model.Series.Add(tried);
            var curve = new LineSeries
            {
                Color = look.Colour,
                LineStyle = look.Dashes,
                StrokeThickness = LineLook.Thickness,
            };
            curve.Points.AddRange(CurveOf(answer));
            model.Series.Add(curve);
            var interval = new LineSeries { Color = look.Colour, StrokeThickness = 5 };
            interval.Points.AddRange([new(answer.Lower, goal.Value), new(answer.Upper, goal.Value)]);
            model.Series.Add(interval);
        }

        IEnumerable<double> xs = all.Select(point => point.X).DefaultIfEmpty();
        IEnumerable<double> ys = all.Select(point => point.Y).Append(goal.Value);
        model.Axes.Add(PlotStyle.Axis(AxisPosition.Bottom, goal.Factor, xs.Min(), xs.Max()));
        model.Axes.Add(PlotStyle.Axis(AxisPosition.Left, goal.Subject, ys.Min(), ys.Max()));
        model.Annotations.Add(PlotStyle.Guide(goal.Value));
        return model;
    }

    /// <summary>The fitted curve near the answer, and beyond it straight lines through the points.</summary>
    private static IEnumerable<DataPoint> CurveOf(SearchAnswer answer)
    {
        Lattice lattice = answer.Lattice;
        IEnumerable<(double Position, double Value)> points = answer
            .Points.Where(CurveTarget.IsInformative)
            .Select(point => (lattice.PositionOf(point.Index), point.Measured.Value));
        if (answer.Fit is LocalCurve fit)
        {
            double[] fitted =
            [
                .. points.Select(point => point.Position).Where(position => position >= fit.From && position <= fit.To),
            ];
            IEnumerable<double> near = Enumerable
                .Range(0, CurveSteps + 1)
                .Select(k => double.Lerp(fitted[0], fitted[^1], (double)k / CurveSteps));
            points = points
                .Where(point => point.Position < fit.From || point.Position > fit.To)
                .Concat(near.Select(position => (position, answer.Target.ValueAt(fit.At(position)))));
        }

        return points.Order().Select(point => new DataPoint(lattice.LevelAt(point.Position), point.Value));
    }
}
