using Sim.Reports.Tables;

namespace Sim.Reports.Formats;

/// <summary>The formats of <c>--format</c>.</summary>
internal static class TableFormats
{
    public static IReadOnlyDictionary<string, Action<Table, TextWriter>> All { get; } =
        new OrderedDictionary<string, Action<Table, TextWriter>>
        {
            ["text"] = TextFormat.Write,
            ["md"] = MarkdownFormat.Write,
            ["csv"] = CsvFormat.Write,
            ["latex"] = LatexFormat.Write,
        };

    /// <summary>Writes tables with an empty line between them.</summary>
    public static void Write(IEnumerable<Table> tables, string format, TextWriter output)
    {
        foreach ((int index, Table table) in tables.Index())
        {
            output.Write(index > 0 ? "\n" : "");
            All[format](table, output);
        }
    }

    /// <summary>Line breaks and terminal escapes in users' text become spaces.</summary>
    public static string OneLine(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)) : text;
}
