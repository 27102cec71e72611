using Sim.Models.Input;

namespace Sim.Reports.Formats;

/// <summary>A table, laid out but not yet in any format.</summary>
/// <param name="RowDimensions">The headings of the label columns.</param>
/// <param name="Columns">For each column of fields, its level of each column dimension.</param>
/// <param name="Panels">The rows.</param>
internal sealed record Table(
    IReadOnlyList<string> RowDimensions,
    IReadOnlyList<IReadOnlyList<string>> Columns,
    IReadOnlyList<Panel> Panels
)
{
    public string Id { get; init; } = "";

    public string Title { get; init; } = "";

    public IReadOnlyList<string> PanelDimensions { get; init; } = [];

    /// <summary>
    /// The name of each level of the column headings; empty where the headings speak for themselves.
    /// </summary>
    public IReadOnlyList<string> ColumnDimensions { get; init; } = [""];

    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>What a reader should know that is no part of the table. Commands put it on standard error.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Whether a label is left out where it repeats the one above.</summary>
    public bool GroupsLabels { get; init; } = true;

    /// <summary>The columns of labels and of fields together.</summary>
    public int Width => RowDimensions.Count + Columns.Count;

    public IEnumerable<Row> AllRows => Panels.SelectMany(panel => panel.Rows);

    /// <summary>A table with one line of headings and no panels.</summary>
    public static Table Plain(IReadOnlyList<string> labels, IEnumerable<string> columns, IEnumerable<Row> rows)
    {
        string[][] headings = [.. columns.Select(column => new[] { column })];
        return new Table(labels, headings, [new Panel([], [.. rows])]);
    }

    /// <summary>A level that is a number says little without its factor.</summary>
    public static string Qualified(string dimension, string level) =>
        dimension.Length > 0 && Numbers.TryParse(level, out _) ? $"{dimension}={level}" : level;

    public string HeadingOf(Panel panel) => string.Join(", ", PanelDimensions.Zip(panel.Levels, Qualified));

    /// <summary>A column's levels in one line.</summary>
    public string HeadingOf(IReadOnlyList<string> column, string separator) =>
        string.Join(separator, ColumnDimensions.Zip(column, Qualified).Where(text => text.Length > 0));

    /// <summary>The panel, row and column of each field that has a mark.</summary>
    public IEnumerable<string> MarkedEntries() =>
        from panel in Panels
        from row in panel.Rows
        from entry in row.Fields.Zip(Columns, (field, column) => (field.Mark, Column: column))
        where entry.Mark.Length > 0
        let labels = RowDimensions.Zip(row.Labels, (dimension, label) => $"{dimension}={label}")
        let names = labels.Prepend(HeadingOf(panel)).Append(HeadingOf(entry.Column, ";"))
        select string.Join(", ", names.Where(name => name.Length > 0));

    public bool IsLastLevel(int level) => level == ColumnDimensions.Count - 1;

    /// <summary>The headings of the label columns, which stand in the last line of headings.</summary>
    public IEnumerable<string> LabelHeadings(int level) => RowDimensions.Select(name => IsLastLevel(level) ? name : "");

    /// <summary>The headings of one level, each with its first column and the number that it spans.</summary>
    public IEnumerable<(string Text, int First, int Span)> Spans(int level)
    {
        int first = 0;
        while (first < Columns.Count)
        {
            string[] levels = [.. Columns[first].Take(level + 1)];
            int span = Columns.Skip(first).TakeWhile(column => column.Take(level + 1).SequenceEqual(levels)).Count();
            yield return (Qualified(ColumnDimensions[level], Columns[first][level]), first, span);
            first += span;
        }
    }

    /// <summary>A panel's rows as they are printed; see <see cref="GroupsLabels"/>.</summary>
    public IEnumerable<Row> ShownRows(Panel panel)
    {
        Row? above = null;
        foreach (Row row in panel.Rows)
        {
            yield return GroupsLabels && above is not null ? WithoutRepeatedLabels(row, above) : row;
            above = row;
        }
    }

    public Table WithoutEmptyColumns() =>
        WithColumns([.. Enumerable.Range(0, Columns.Count).Where(j => AllRows.Any(row => !row.Fields[j].IsEmpty))]);

    public Table WithColumns(int[] kept)
    {
        Row Narrowed(Row row) => row with { Fields = [.. kept.Select(j => row.Fields[j])] };
        return this with
        {
            Columns = [.. kept.Select(j => Columns[j])],
            Panels = [.. Panels.Select(panel => panel with { Rows = [.. panel.Rows.Select(Narrowed)] })],
        };
    }

    public bool IsText(int column) => AllRows.Any(row => row.Fields[column].Text is { Length: > 0 });

    /// <summary>For each column of fields, whether it holds text and so is aligned to the left.</summary>
    public bool[] TextColumns() => [.. Enumerable.Range(0, Columns.Count).Select(IsText)];

    private static Row WithoutRepeatedLabels(Row row, Row above)
    {
        int repeated = row.Labels.SkipLast(1).TakeWhile((label, j) => label == above.Labels[j]).Count();
        return row with { Labels = [.. row.Labels.Select((label, j) => j < repeated ? "" : label)] };
    }
}
