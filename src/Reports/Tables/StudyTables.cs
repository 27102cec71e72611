using Sim.Models.Input;
using Sim.Reports.Formats;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Studies;
using Sim.Simulation.Summaries;
using Sim.Simulation.Tables;
using Sim.Simulation.Yaml;

namespace Sim.Reports.Tables;

/// <summary>Fills a study's declared tables from a run's summary. A figure becomes the table of its numbers.</summary>
internal sealed class StudyTables(Results results, bool showsErrors = false)
{
    public IReadOnlyList<TableSpec> Specs { get; } =
        DeclaresTables(results.Study) ? results.Study.Tables : [.. DefaultTables.Of(results), .. results.Study.Tables];

    public static IReadOnlyList<string> IdsOf(Study study)
    {
        string[] declared = [.. study.Tables.Select(table => table.Id)];
        return DeclaresTables(study) ? declared : [.. DefaultTables.IdsOf(study), .. declared];
    }

    public IEnumerable<Table> All(string? only = null)
    {
        if (only is null)
        {
            return Specs.Select(Build);
        }
        int index = IdsOf(results.Study).Find(only, new Place("--table"), "table");
        return [Build(Specs[index])];
    }

    /// <summary>The number at one position, in the table's units.</summary>
    public Answer? Evaluate(Slice slice) =>
        Unscaled(slice) is Answer answer ? answer with { Measured = answer.Measured * slice.Shown.Times } : null;

    /// <summary>Figures, which have axes, do not count.</summary>
    private static bool DeclaresTables(Study study) => study.Tables.Any(table => table.Axes is null);

    private static TableSpec AsTable(TableSpec spec)
    {
        if (spec.Axes is null)
        {
            return spec;
        }
        (string x, string lines) = spec.Axes.Value;
        return spec with { Panels = spec.Columns, Rows = [.. spec.Rows, x], Columns = [lines] };
    }

    private static string[] Labels(Heading[] headings) => [.. headings.Select(heading => heading.Label)];

    private Answer? Unscaled(Slice slice)
    {
        if (slice.Shown.LevelValue is Node reference)
        {
            return LevelValue(slice, reference);
        }
        return slice.Query is Query query ? results.Evaluate(query) : null;
    }

    private Answer? LevelValue(Slice slice, Node reference)
    {
        Node ValueIn(Cell cell) => new References(results.Study.Grid.Factors, cell.At).Resolve(reference);
        double[] values =
        [
            .. slice.Cells.Select(ValueIn).Where(value => !value.IsNull).Select(value => value.Number()),
        ];
        bool isPartial = values.Length < slice.Cells.Count;
        return values.Length > 0 ? new Answer(new Measured(values.Average(), 0), 0, isPartial) : null;
    }

    private Table Build(TableSpec declared)
    {
        if (declared.Anova is not null)
        {
            return AnovaTable.Build(declared, results);
        }
        TableSpec spec = AsTable(declared);
        var layout = new TableLayout(spec, results.Study.Grid);
        Heading[][] columns = [.. layout.Cross(spec.Columns, layout.Whole).Select(column => column.Headings)];
        var entries = new EntryNotes();
        List<Panel> panels = Panels(spec, layout, columns, entries);
        string[][] headings = [.. columns.SelectMany(HeadingsOf)];
        bool hasValueHeadings = showsErrors || spec.Columns.Count == 0;
        return new Table(spec.Rows, headings, panels).WithoutEmptyColumns() with
        {
            Id = spec.Id,
            Title = spec.Heading,
            PanelDimensions = spec.Panels,
            ColumnDimensions = hasValueHeadings ? [.. spec.Columns, ""] : spec.Columns,
            Notes = Notes(spec, panels, entries),
            Warnings = entries.Warnings,
        };
    }

    /// <summary>Rows and panels without a number are left out.</summary>
    private List<Panel> Panels(TableSpec spec, TableLayout layout, Heading[][] columns, EntryNotes entries)
    {
        List<Panel> panels = [];
        foreach ((Heading[] headings, Slice slice) in layout.Cross(spec.Panels, layout.Whole))
        {
            IEnumerable<Row> rows = layout
                .Cross(spec.Rows, slice)
                .Select(row => RowOf(row.Headings, row.Slice, columns, entries));
            Row[] filled = [.. rows.Where(row => !row.IsEmpty)];
            if (filled.Length > 0)
            {
                panels.Add(new Panel(Labels(headings), filled));
            }
        }
        return panels;
    }

    private Row RowOf(Heading[] headings, Slice slice, Heading[][] columns, EntryNotes entries) =>
        new(Labels(headings), [.. columns.SelectMany(column => FieldsOf(TableLayout.Narrow(slice, column), entries))]);

    /// <summary>A heading for each of the fields that <see cref="FieldsOf"/> gives.</summary>
    private IEnumerable<string[]> HeadingsOf(Heading[] column)
    {
        string[] labels = Labels(column);
        if (showsErrors)
        {
            return
            [
                [.. labels, "value"],
                [.. labels, "mcse"],
            ];
        }
        return [labels.Length > 0 ? labels : ["value"]];
    }

    private IEnumerable<Field> FieldsOf(Slice slice, EntryNotes entries)
    {
        Answer answer = Evaluate(slice) ?? new Answer(new Measured(double.NaN, double.NaN), 0, IsPartial: false);
        entries.Add(slice, answer);
        string mark = answer.IsPartial ? EntryNotes.PartialMark : "";
        Field value = Field.Of(answer.Measured.Value, slice.Shown.Digits) with { Mark = mark };
        return showsErrors ? [value, Field.Of(answer.Measured.Mcse, slice.Shown.Digits + 1)] : [value];
    }

    private string[] Notes(TableSpec spec, List<Panel> panels, EntryNotes entries)
    {
        List<string?> notes = [spec.Note];
        if (panels.Count == 0)
        {
            notes.Add("None of its cells has results in this run.");
        }
        notes.Add(entries.PartialNote);
        notes.Add(StatusTables.UnfinishedNote(results.Summary));
        return [.. notes.OfType<string>()];
    }
}
