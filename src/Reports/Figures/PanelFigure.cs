using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using Sim.Models.Input;
using Sim.Numerics;
using Sim.Reports.Tables;
using Sim.Simulation.Measures;
using Sim.Simulation.Summaries;
using Sim.Simulation.Tables;

namespace Sim.Reports.Figures;

/// <summary>A declared figure: a grid of panels with a line for each method, and Monte Carlo error bars.</summary>
internal sealed class PanelFigure(TableSpec spec, Results results)
{
    private const int PanelHeight = 215;

    private readonly TableLayout layout = new(spec, results.Run.Grid);
    private readonly StudyTables tables = new(results);

    /// <summary>Null if none of its cells has results.</summary>
    public Figure? Draw()
    {
        (string x, string by) = spec.Axes!.Value;
        Heading[] levels = [.. layout.Cross([x], layout.Whole).Select(each => each.Headings[0])],
            lines = [.. layout.Cross([by], layout.Whole).Select(each => each.Headings[0])];
        Heading[][] columns = [.. layout.Cross(spec.Columns, layout.Whole).Select(each => each.Headings)];
        Plotted[][] grid =
        [
            .. layout
                .Cross(spec.Rows, layout.Whole)
                .Select(row => columns.Select(column => Measure([.. column, .. row.Headings], levels, lines)).ToArray())
                .Where(row => row.Any(panel => panel.Points.Length > 0)),
        ];
        if (grid.Length == 0)
        {
            return null;
        }
        int[] shown = [.. Enumerable.Range(0, columns.Length).Where(c => grid.Any(row => row[c].Points.Length > 0))];
        int[] drawn =
        [
            .. grid.SelectMany(row => row)
                .SelectMany(panel => panel.Points)
                .Select(point => point.Line)
                .Distinct()
                .Order(),
        ];

        // A method keeps its look from figure to figure.
        LineLook[] looks =
        [
            .. lines.Select(
                (line, i) =>
                    LineLook.Of(
                        Table.Qualified(by, line.Label),
                        by == TableSpec.Method ? results.Run.Grid.Methods.ToList().IndexOf(line.Label) : i
                    )
            ),
        ];
        int panelWidth = shown.Length switch
        {
            1 => 480,
            2 => 360,
            3 => 290,
            _ => 230,
        };
        var canvas = new Canvas(shown.Length * panelWidth, drawn.Select(line => looks[line]));
        foreach ((int r, Plotted[] row) in grid.Index())
        {
            foreach (
                (int c, Plotted panel) in shown
                    .Select(column => row[column])
                    .Index()
                    .Where(each => each.Item.Points.Length > 0)
            )
            {
                double[] range =
                [
                    .. row.Where(other => other.Slice.Shown == panel.Slice.Shown).SelectMany(other => other.Extent),
                ];
                canvas.Add(
                    Plot(
                        panel,
                        levels,
                        drawn,
                        looks,
                        range,
                        namesAxis: c == 0 || spec.Columns.Contains(TableSpec.Measure)
                    ),
                    c * panelWidth,
                    r * PanelHeight,
                    panelWidth,
                    PanelHeight
                );
            }
        }
        string?[] notes =
        [
            spec.Note,
            "Bars are 95% Monte Carlo intervals.",
            grid.Any(row => row.Any(panel => panel.Points.Any(point => point.IsPartial)))
                ? "Some points average only those of their cells that have results."
                : null,
        ];
        return new Figure(
            spec.Id,
            spec.Heading,
            string.Join(' ', notes.OfType<string>()),
            canvas.ToSvg(),
            canvas.Width
        );
    }

    private static double Reach(Measured measured) =>
        double.IsFinite(measured.Mcse) ? Gaussian.Critical * measured.Mcse : 0;

    private Plotted Measure(Heading[] headings, Heading[] levels, Heading[] lines)
    {
        Slice slice = TableLayout.Narrow(layout.Whole, headings);
        Point[] points =
        [
            .. from line in lines.Index()
            from level in levels.Index()
            let answer = tables.Evaluate(TableLayout.Narrow(slice, [line.Item, level.Item]))
            where answer is not null
            select new Point(line.Index, level.Index, answer.Value.Measured, answer.Value.IsPartial),
        ];
        double[] band =
            slice.Shown.Band is double share
            && tables.Evaluate(slice with { Shown = slice.Shown with { Measure = MeasureList.TrueValue } })
                is Answer truth
                ? [truth.Measured.Value * (1 - share), truth.Measured.Value, truth.Measured.Value * (1 + share)]
                : [];
        return new Plotted(
            string.Join(
                ", ",
                headings
                    .Where(heading => heading.Dimension != TableSpec.Measure)
                    .Select(heading => Table.Qualified(heading.Dimension, heading.Label))
            ),
            slice,
            points,
            band
        );
    }

    private PlotModel Plot(
        Plotted panel,
        Heading[] levels,
        int[] drawn,
        LineLook[] looks,
        double[] range,
        bool namesAxis
    )
    {
        PlotModel model = Canvas.Panel(panel.Title);
        LinearAxis across = Canvas.Axis(AxisPosition.Bottom, spec.Axes!.Value.X, -0.3, levels.Length - 0.7);
        (across.MajorStep, across.LabelFormatter) = (1, at =>
            Canvas.Literal(levels.ElementAtOrDefault((int)Math.Round(at))?.Label ?? "")
        );
        model.Axes.Add(across);
        model.Axes.Add(
            Canvas.Axis(AxisPosition.Left, namesAxis ? panel.Slice.Shown.Label : "", range.Min(), range.Max())
        );
        if (panel.Band is [double low, _, double high])
        {
            model.Annotations.Add(
                new RectangleAnnotation
                {
                    MinimumY = Math.Min(low, high),
                    MaximumY = Math.Max(low, high),
                    Fill = OxyColor.Parse("#e4e4e4"),
                    Layer = AnnotationLayer.BelowSeries,
                }
            );
        }
        foreach (double guide in panel.Slice.Shown.Guides.Concat(panel.Band.Skip(1).Take(1)))
        {
            model.Annotations.Add(
                new LineAnnotation
                {
                    Type = LineAnnotationType.Horizontal,
                    Y = guide,
                    Color = Canvas.Grey,
                    LineStyle = LineStyle.Dash,
                    Layer = AnnotationLayer.BelowSeries,
                }
            );
        }
        foreach (IGrouping<int, Point> line in panel.Points.GroupBy(point => point.Line))
        {
            // Each line is moved a little sideways, so that the bars do not hide one another.
            (LineLook look, double shift) = (
                looks[line.Key],
                (drawn.IndexOf(line.Key) - (drawn.Length - 1) / 2.0) * Math.Min(0.09, 0.5 / drawn.Length)
            );
            var path = new LineSeries
            {
                Color = look.Colour,
                StrokeThickness = 1.6,
                LineStyle = look.Dashes,
            };
            var marks = new ScatterErrorSeries
            {
                MarkerType = look.Marker,
                MarkerSize = 3,
                MarkerFill = look.Colour,
                ErrorBarColor = look.Colour,
                ErrorBarStopWidth = 0,
                MinimumErrorSize = 0,
            };
            path.Points.AddRange(line.Select(point => new DataPoint(point.Level + shift, point.Measured.Value)));
            marks.Points.AddRange(
                line.Select(point => new ScatterErrorPoint(
                    point.Level + shift,
                    point.Measured.Value,
                    0,
                    Reach(point.Measured)
                ))
            );
            model.Series.Add(path);
            model.Series.Add(marks);
        }
        return model;
    }

    private sealed record Point(int Line, int Level, Measured Measured, bool IsPartial);

    /// <summary>One panel's numbers. A band is its lower edge, its centre and its upper edge.</summary>
    private sealed record Plotted(string Title, Slice Slice, Point[] Points, double[] Band)
    {
        public IEnumerable<double> Extent =>
            [
                .. Points.SelectMany(point =>
                    (double[])
                        [point.Measured.Value - Reach(point.Measured), point.Measured.Value + Reach(point.Measured)]
                ),
                .. Slice.Shown.Guides,
                .. Band,
            ];
    }
}
