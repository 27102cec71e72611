using Sim.Models.Input;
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
    private const string PartialMark = "*";

    public IReadOnlyList<TableSpec> Specs { get; } =
        results.Study.Tables.Any(table => table.Axes is null)
            ? results.Study.Tables
            : [.. DefaultTables.Of(results), .. results.Study.Tables];

    public static IReadOnlyList<string> IdsOf(Study study) =>
        [
            .. study.Tables.Any(table => table.Axes is null) ? [] : DefaultTables.Ids,
            .. study.Tables.Select(table => table.Id),
        ];

    public static string? UnfinishedNote(Summary summary) =>
        summary.IsFinished
            ? null
            : $"This run is unfinished: {Numbers.Whole(summary.Notes.Done)} of {Numbers.Whole(summary.Notes.Planned)} fits are stored.";

    public IEnumerable<Table> All(string? only = null) =>
        (only is null ? Specs : [Specs[IdsOf(results.Study).Find(only, new Place("--table"), "table")]]).Select(spec =>
            spec.Anova is null ? Build(spec) : AnovaTable.Build(spec, results)
        );

    /// <summary>The number at one position, in the table's units.</summary>
    public Answer? Evaluate(Slice slice)
    {
        Answer? answer =
            slice.Shown.LevelValue is Node reference ? LevelValue(slice, reference)
            : slice.Query is Query query ? results.Evaluate(query)
            : null;
        return answer is Answer found ? found with { Measured = found.Measured * slice.Shown.Times } : null;
    }

    private Answer? LevelValue(Slice slice, Node reference)
    {
        double[] values =
        [
            .. slice
                .Cells.Select(cell => new References(results.Study.Grid.Factors, cell.At).Resolve(reference))
                .Where(value => !value.IsNull)
                .Select(value => value.Number()),
        ];
        return values.Length > 0 ? new Answer(new Measured(values.Average(), 0), 0, IsPartial: false) : null;
    }

    private Table Build(TableSpec declared)
    {
        TableSpec spec = declared.Axes is var (x, lines)
            ? declared with
            {
                Panels = declared.Columns,
                Rows = [.. declared.Rows, x],
                Columns = [lines],
            }
            : declared;
        var layout = new TableLayout(spec, results.Run.Grid);
        Heading[][] columns = [.. layout.Cross(spec.Columns, layout.Whole).Select(column => column.Headings)];
        Panel[] panels =
        [
            .. layout
                .Cross(spec.Panels, layout.Whole)
                .Select(panel => new Panel(
                    Labels(panel.Headings),
                    [
                        .. layout
                            .Cross(spec.Rows, panel.Slice)
                            .Select(row => new Row(
                                Labels(row.Headings),
                                [.. columns.SelectMany(column => FieldsOf(TableLayout.Narrow(row.Slice, column)))]
                            ))
                            .Where(row => row.Fields.Any(field => !field.IsEmpty)),
                    ]
                ))
                .Where(panel => panel.Rows.Count > 0),
        ];
        IReadOnlyList<string>[] headings =
        [
            .. columns.SelectMany(column =>
                (showsErrors ? ["value", "mcse"] : (string[])["value"]).Select(kind =>
                    (IReadOnlyList<string>)
                        [.. Labels(column), .. showsErrors || column.Length == 0 ? [kind] : (string[])[]]
                )
            ),
        ];
        string?[] notes =
        [
            spec.Note,
            panels.Length == 0 ? "None of its cells has results in this run." : null,
            panels.Any(panel => panel.Rows.Any(row => row.Fields.Any(field => field.Mark == PartialMark)))
                ? $"{PartialMark} An average over only those of its cells that have results."
                : null,
            UnfinishedNote(results.Summary),
        ];
        return new Table(spec.Rows, headings, panels).WithoutEmptyColumns() with
        {
            Id = spec.Id,
            Title = spec.Heading,
            PanelDimensions = spec.Panels,
            ColumnDimensions = [.. spec.Columns, .. showsErrors || spec.Columns.Count == 0 ? [""] : (string[])[]],
            Notes = [.. notes.OfType<string>()],
        };
    }

    private static string[] Labels(Heading[] headings) => [.. headings.Select(heading => heading.Label)];

    private IEnumerable<Field> FieldsOf(Slice slice)
    {
        Answer answer = Evaluate(slice) ?? new Answer(new Measured(double.NaN, double.NaN), 0, IsPartial: false);
        Field value = Field.Of(answer.Measured.Value, slice.Shown.Digits) with
        {
            Mark = answer.IsPartial ? PartialMark : "",
        };
        return showsErrors ? [value, Field.Of(answer.Measured.Mcse, slice.Shown.Digits + 1)] : [value];
    }
}
