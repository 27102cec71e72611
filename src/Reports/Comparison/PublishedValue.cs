using Sim.Models.Files;
using Sim.Models.Input;

namespace Sim.Reports.Comparison;

/// <summary>A number that a paper prints. A factor that its cell does not name is averaged over.</summary>
/// <param name="Table">The paper's table, or <c>text</c>.</param>
/// <param name="Measure">With <c>min_</c> or <c>max_</c> in front, the extreme instead of the average.</param>
/// <param name="Method">Empty to average over the methods.</param>
/// <param name="Target">A term or group, or empty.</param>
/// <param name="Cell">Clauses joined by semicolons.</param>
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
    public const string Misprint = "misprint";
    public const string Relabelled = "relabelled";
    public const string Doubtful = "doubtful";

    private const int MostDigits = 15;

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

    public bool IsFirm => Flag is not (Misprint or Doubtful);

    public static List<PublishedValue> Read(SourceText source)
    {
        List<RawRow> rows = [.. DelimitedText.Split(source, SeparatorOf(source))];
        int header = rows.FindIndex(IsHeader);
        if (header < 0)
        {
            throw source.Start.Fault($"the file needs a header with the columns {string.Join(',', Columns)}.");
        }
        Dictionary<string, int> positions = Columns.ToDictionary(name => name, name => PositionOf(name, rows[header]));
        return [.. rows.Skip(header + 1).Select(row => Parse(row, positions, source.Start with { Line = row.Line }))];
    }

    /// <summary>The first separator that gives a header, or else a comma.</summary>
    private static char SeparatorOf(SourceText source)
    {
        bool GivesHeader(char separator) =>
            new Faults().Try(() => DelimitedText.Split(source, separator).Any(IsHeader));
        return DelimitedText.Separators[..^1].FirstOrDefault(GivesHeader, ',');
    }

    private static bool IsHeader(RawRow row) => Columns.All(name => PositionOf(name, row) >= 0);

    private static int PositionOf(string name, RawRow header) =>
        Array.FindIndex(header.Cells, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static PublishedValue Parse(RawRow row, Dictionary<string, int> positions, Place place)
    {
        string Text(string column) => row.Cells.ElementAtOrDefault(positions[column]) ?? "";

        bool hasValue = Numbers.TryParse(Text("value"), out double value);
        bool hasDigits = Numbers.TryParse(Text("digits"), out double digits) && digits is >= 0 and <= MostDigits;
        if (!hasValue || !hasDigits)
        {
            throw place.Fault(
                $"the value '{Text("value")}' must be a number with a decimal point, "
                    + $"and its digits '{Text("digits")}' from 0 to {MostDigits}."
            );
        }

        string[] flagAndRemark = Text("flag").Split(':', 2, StringSplitOptions.TrimEntries);
        string flag = flagAndRemark[0];
        string remark = flagAndRemark.ElementAtOrDefault(1) ?? "";
        if (flag is not ("" or Misprint or Relabelled or Doubtful))
        {
            throw place.Fault($"the flag '{flag}' must be empty, misprint, relabelled or doubtful.");
        }
        return new PublishedValue(
            Text("table"),
            Text("measure"),
            Text("method"),
            Text("target"),
            Text("cell"),
            value,
            (int)digits,
            flag,
            remark,
            place
        );
    }
}
