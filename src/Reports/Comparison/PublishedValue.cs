using Sim.Models.Files;
using Sim.Models.Input;

namespace Sim.Reports.Comparison;

/// <summary>A number that a paper prints. A factor that its cell does not name is averaged over.</summary>
/// <param name="Table">The paper's table, or <c>text</c>.</param>
/// <param name="Measure">With <c>min_</c> or <c>max_</c> in front, the extreme instead of the average.</param>
/// <param name="Method">Empty to pool the methods.</param>
/// <param name="Target">A term or group, or empty.</param>
/// <param name="Cell">ConditionBuilder joined by semicolons.</param>
/// <param name="Value">In natural units.</param>
/// <param name="Digits">The decimals printed, in those units.</param>
/// <param name="Flag">Empty, or <c>misprint</c>, <c>relabelled</c> or <c>doubtful</c>.</param>
/// <param name="Remark">The reason for the flag.</param>
/// <param name="Place">Its line.</param>
internal sealed record PublishedValue(
    string Table,
    string Measure,
    string Method,
    string Target,
    string Cell,
    double Value,
    int Digits,
    string Flag,
    string Remark,
    Place Place
)
{
    private static readonly string[] Columns =
    [
        "table",
        "measure",
        "method",
        "target",
        "cell",
        "value",
        "digits",
        "flag",
    ];

    public bool IsFirm => Flag is not ("misprint" or "doubtful");

    public static List<PublishedValue> Read(SourceText source)
    {
        static bool IsHeader(RawRow row) => !Columns.Except(row.Cells, StringComparer.OrdinalIgnoreCase).Any();
        char separator = DelimitedText
            .Separators[..^1]
            .FirstOrDefault(each => new Faults().Try(() => DelimitedText.Split(source, each).Any(IsHeader)), ',');
        List<RawRow> rows = [.. DelimitedText.Split(source, separator)];
        int header = rows.FindIndex(IsHeader);
        if (header < 0)
        {
            throw source.Start.Fault($"the file needs a header with the columns {string.Join(',', Columns)}.");
        }
        int[] at =
        [
            .. Columns.Select(name =>
                Array.FindIndex(rows[header].Cells, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase))
            ),
        ];
        return
        [
            .. rows.Skip(header + 1)
                .Select(row =>
                    Parse(
                        [.. at.Select(column => row.Cells.ElementAtOrDefault(column) ?? "")],
                        source.Start with
                        {
                            Line = row.Line,
                        }
                    )
                ),
        ];
    }

    private static PublishedValue Parse(string[] cells, Place place)
    {
        string[] flag = cells[7].Split(':', 2, StringSplitOptions.TrimEntries);
        return !Numbers.TryParse(cells[5], out double value)
            || !Numbers.TryParse(cells[6], out double digits)
            || digits is < 0 or > 15
                ? throw place.Fault(
                    $"the value '{cells[5]}' must be a number with a decimal point, and its digits '{cells[6]}' from 0 to 15."
                )
            : flag[0] is not ("" or "misprint" or "relabelled" or "doubtful")
                ? throw place.Fault($"the flag '{flag[0]}' must be empty, misprint, relabelled or doubtful.")
            : new PublishedValue(
                cells[0],
                cells[1],
                cells[2],
                cells[3],
                cells[4],
                value,
                (int)digits,
                flag[0],
                flag.ElementAtOrDefault(1) ?? "",
                place
            );
    }
}
