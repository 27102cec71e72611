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
            if (index > 0)
            {
                output.Write('\n');
            }
            All[format](table, output);
        }
    }
}
