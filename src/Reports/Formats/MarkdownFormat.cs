namespace Sim.Reports.Formats;

/// <summary>GitHub's pipe tables, which have one line of headings.</summary>
internal static class MarkdownFormat
{
    public static void Write(Table table, TextWriter output)
    {
        if (table.Title.Length > 0)
        {
            output.Write($"**{Escape(table.Title)}**\n");
        }
        foreach (Panel panel in table.Panels.Where(panel => panel.Rows.Count > 0))
        {
            WritePanel(table, panel, output);
        }
        foreach (string note in table.Notes)
        {
            output.Write($"\n{Escape(note)}\n");
        }
    }

    private static void WritePanel(Table table, Panel panel, TextWriter output)
    {
        output.Write('\n');
        if (panel.Levels.Count > 0)
        {
            output.Write($"*{Escape(table.HeadingOf(panel))}*\n\n");
        }
        IEnumerable<string> headings = table.Columns.Select(column => table.HeadingOf(column, ", "));
        WriteLine([.. table.RowDimensions, .. headings], output);

        IEnumerable<string> labelAlignments = table.RowDimensions.Select(_ => "---");
        IEnumerable<string> fieldAlignments = table.TextColumns().Select(isText => isText ? "---" : "---:");
        WriteLine([.. labelAlignments, .. fieldAlignments], output);

        foreach (Row row in table.ShownRows(panel))
        {
            WriteLine([.. row.Labels, .. row.Fields.Select(field => field.ToString())], output);
        }
    }

    private static void WriteLine(string[] cells, TextWriter output) =>
        output.Write($"| {string.Join(" | ", cells.Select(Escape))} |\n");

    private static string Escape(string text) => string.Concat(UserText.OneLine(text).Select(EscapeCharacter));

    private static string EscapeCharacter(char c) =>
        c switch
        {
            '<' => "&lt;",
            '>' => "&gt;",
            '&' => "&amp;",
            '\\' or '|' or '*' or '_' or '`' or '[' or ']' or '~' or '#' or '$' => $"\\{c}",
            _ => c.ToString(),
        };
}
