using Sim.Models.Input;

namespace Sim.Reports.Tables;

/// <summary>A text or a number in a table. A mark, such as *, points to a note.</summary>
internal readonly record struct Field(string? Text, double Number = double.NaN, int Digits = 0, string Mark = "")
{
    public bool IsEmpty => Text is null && double.IsNaN(Number);

    public static implicit operator Field(string text) => new(text);

    public static Field Of(double number, int digits) => new(null, number, digits);

    public override string ToString() => Text ?? Numbers.Fixed(Number, Digits) + Mark;
}

/// <summary>Rows under one heading, which is the levels of the table's panel dimensions.</summary>
internal sealed record Panel(IReadOnlyList<string> Levels, IReadOnlyList<Row> Rows);

internal sealed record Row(IReadOnlyList<string> Labels, IReadOnlyList<Field> Fields);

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

    /// <summary>The name of each level of the column headings; empty where the headings speak for themselves.</summary>
    public IReadOnlyList<string> ColumnDimensions { get; init; } = [""];

    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Whether a label is left out where it repeats the one above.</summary>
    public bool GroupsLabels { get; init; } = true;

    /// <summary>A table with one line of headings and no panels.</summary>
    public static Table Plain(IReadOnlyList<string> labels, IEnumerable<string> columns, IEnumerable<Row> rows) =>
        new(labels, [.. columns.Select(column => (IReadOnlyList<string>)[column])], [new Panel([], [.. rows])]);

    public string HeadingOf(Panel panel) => string.Join(", ", PanelDimensions.Zip(panel.Levels, Qualified));

    /// <summary>A column's levels in one line.</summary>
    public string HeadingOf(IReadOnlyList<string> column, string separator) =>
        string.Join(separator, ColumnDimensions.Zip(column, Qualified).Where(text => text.Length > 0));

    /// <summary>The headings of one level, each with the number of columns that it spans.</summary>
    public IEnumerable<(string Text, int Span)> Spans(int level)
    {
        for (int start = 0, span; start < Columns.Count; start += span)
        {
            span = Columns
                .Skip(start)
                .TakeWhile(column => column.Take(level + 1).SequenceEqual(Columns[start].Take(level + 1)))
                .Count();
            yield return (Qualified(ColumnDimensions[level], Columns[start][level]), span);
        }
    }

    public IEnumerable<Row> ShownRows(Panel panel) =>
        panel.Rows.Select(
            (row, i) =>
            {
                int repeated =
                    i == 0 || !GroupsLabels
                        ? 0
                        : row.Labels.SkipLast(1).TakeWhile((label, j) => label == panel.Rows[i - 1].Labels[j]).Count();
                return row with { Labels = [.. row.Labels.Select((label, j) => j < repeated ? "" : label)] };
            }
        );

    public Table WithoutEmptyColumns()
    {
        int[] kept =
        [
            .. Enumerable
                .Range(0, Columns.Count)
                .Where(j => Panels.Any(panel => panel.Rows.Any(row => !row.Fields[j].IsEmpty))),
        ];
        return this with
        {
            Columns = [.. kept.Select(j => Columns[j])],
            Panels =
            [
                .. Panels.Select(panel =>
                    panel with
                    {
                        Rows =
                        [
                            .. panel.Rows.Select(row => row with { Fields = [.. kept.Select(j => row.Fields[j])] }),
                        ],
                    }
                ),
            ],
        };
    }

    public bool IsText(int column) =>
        Panels.SelectMany(panel => panel.Rows).Any(row => row.Fields[column].Text is { Length: > 0 });

    /// <summary>A level that is a number says little without its factor.</summary>
    public static string Qualified(string dimension, string level) =>
        dimension.Length > 0 && Numbers.TryParse(level, out _) ? $"{dimension}={level}" : level;
}
