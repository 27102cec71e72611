using OxyPlot;
using Sim.Reports.Formats;
using Sim.Reports.Tables;
using Sim.Simulation.Measures;
using Sim.Simulation.Summaries;
using Sim.Simulation.Tables;

namespace Sim.Reports.Figures;

/// <summary>A declared figure: a grid of panels with a line for each method, and Monte Carlo error bars.</summary>
internal sealed class PanelFigure
{
    private const int PanelHeight = 200;

    private readonly TableSpec spec;
    private readonly Results results;
    private readonly TableLayout layout;
    private readonly StudyTables tables;
    private readonly EntryNotes entries = new();
    private readonly string xDimension;
    private readonly string lineDimension;
    private readonly Heading[] levels;
    private readonly Heading[] lines;

    public PanelFigure(TableSpec spec, Results results)
    {
        this.spec = spec;
        this.results = results;
        layout = new TableLayout(spec, results.Study.Grid);
        tables = new StudyTables(results);
        (xDimension, lineDimension) = spec.Axes!.Value;
        levels = [.. Cross([xDimension]).Select(headings => headings[0])];
        lines = [.. Cross([lineDimension]).Select(headings => headings[0])];
    }

    /// <summary>Null if none of its cells has results.</summary>
    public Figure? Draw()
    {
        PanelValues[][] rows = MeasureAll();
        if (rows.Length == 0)
        {
            return null;
        }
        PanelPoint[] points = [.. rows.SelectMany(row => row).SelectMany(panel => panel.Points)];
        int[] drawn = [.. points.Select(point => point.Line).Distinct().Order()];
        LineLook[] looks = [.. lines.Select(LookOf)];

        int across = rows[0].Length;
        int width = PanelWidth(across);
        var plotter = new PanelPlotter(xDimension, levels, looks, drawn, width);
        var size = new OxySize(width, PanelHeight + plotter.ExtraHeight);
        var canvas = new Canvas(across * width, size, drawn.Select(line => looks[line]));
        AddPanels(canvas, plotter, rows);
        return new Figure(spec.Id, spec.Heading, Note(), canvas);
    }

    private static int PanelWidth(int across) =>
        across switch
        {
            1 => 480,
            2 => 360,
            3 => 290,
            _ => 230,
        };

    private static string TitleOf(Heading[] headings)
    {
        IEnumerable<Heading> named = headings.Where(heading => heading.Dimension != TableSpec.Measure);
        return string.Join(", ", named.Select(heading => Table.Qualified(heading.Dimension, heading.Label)));
    }

    private Heading[][] Cross(IReadOnlyList<string> dimensions) =>
        [.. layout.Cross(dimensions, layout.Whole).Select(each => each.Headings)];

    /// <summary>The panels by row, without the rows and columns that have no results.</summary>
    private PanelValues[][] MeasureAll()
    {
        Heading[][] columns = Cross(spec.Columns);
        PanelValues[] MeasureRow(Heading[] row) => [.. columns.Select(column => Measure([.. column, .. row]))];
        PanelValues[][] rows = [.. Cross(spec.Rows).Select(MeasureRow).Where(row => row.Any(panel => !panel.IsEmpty))];
        int[] kept = [.. Enumerable.Range(0, columns.Length).Where(c => rows.Any(row => !row[c].IsEmpty))];
        return [.. rows.Select(row => kept.Select(c => row[c]).ToArray())];
    }

    private PanelValues Measure(Heading[] headings)
    {
        Slice slice = TableLayout.Narrow(layout.Whole, headings);
        List<PanelPoint> points = [];
        for (int line = 0; line < lines.Length; line++)
        {
            for (int level = 0; level < levels.Length; level++)
            {
                Slice ofPoint = TableLayout.Narrow(slice, [lines[line], levels[level]]);
                if (tables.Evaluate(ofPoint) is Answer answer)
                {
                    entries.Add(ofPoint, answer);
                    points.Add(new PanelPoint(line, level, answer.Measured, answer.IsPartial));
                }
            }
        }
        return new PanelValues(TitleOf(headings), slice.Shown, points, BandOf(slice));
    }

    private double[] BandOf(Slice slice)
    {
        if (slice.Shown.Band is not double share)
        {
            return [];
        }
        Slice ofTruth = slice with { Shown = slice.Shown with { Measure = MeasureList.TrueValue } };
        if (tables.Evaluate(ofTruth) is not Answer answer)
        {
            return [];
        }
        double truth = answer.Measured.Value;
        return [truth * (1 - share), truth, truth * (1 + share)];
    }

    /// <summary>A method keeps its look from figure to figure.</summary>
    private LineLook LookOf(Heading line, int position) =>
        lineDimension == TableSpec.Method
            ? LineLook.OfMethod(line.Label, results.Study.Grid.Methods)
            : LineLook.Of(Table.Qualified(lineDimension, line.Label), position, colour: position);

    /// <summary>All panels that show the same measure share their vertical range.</summary>
    private void AddPanels(Canvas canvas, PanelPlotter plotter, PanelValues[][] rows)
    {
        PanelValues[] all = [.. rows.SelectMany(panels => panels)];
        foreach ((int row, PanelValues[] panels) in rows.Index())
        {
            foreach ((int column, PanelValues panel) in panels.Index().Where(each => !each.Item.IsEmpty))
            {
                double[] range = [.. all.Where(other => other.Shown == panel.Shown).SelectMany(other => other.Extent)];
                bool namesAxis = column == 0 || spec.Columns.Contains(TableSpec.Measure);
                PlotModel model = plotter.Plot(panel, namesAxis ? panel.Shown.Label : "", range.Min(), range.Max());
                canvas.Add(model, panel.Title, row, column);
            }
        }
    }

    private string Note()
    {
        string?[] sentences =
        [
            spec.Note,
            "Bars are 95% Monte Carlo intervals.",
            entries.PartialNote,
            .. entries.Warnings,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }
}
