using Sim.Reports.Tables;

namespace Sim.Reports.Formats;

/// <summary>GitHub's pipe tables, which have one line of headings.</summary>
internal static class MarkdownFormat
{
    public static void Write(Table table, TextWriter output)
    {
        void Line(IEnumerable<string> cells) => output.Write($"| {string.Join(" | ", cells)} |\n");
        output.Write(table.Title.Length > 0 ? $"**{Escape(table.Title)}**\n" : "");
        foreach (Panel panel in table.Panels.Where(panel => panel.Rows.Count > 0))
        {
            output.Write(panel.Levels.Count > 0 ? $"\n*{Escape(table.HeadingOf(panel))}*\n\n" : "\n");
            Line(
                table.RowDimensions.Concat(table.Columns.Select(column => table.HeadingOf(column, ", "))).Select(Escape)
            );
            Line(
                table
                    .RowDimensions.Select(_ => "---")
                    .Concat(table.Columns.Select((_, j) => table.IsText(j) ? "---" : "---:"))
            );
            foreach (Row row in table.ShownRows(panel))
            {
                Line(row.Labels.Concat(row.Fields.Select(field => field.ToString())).Select(Escape));
            }
        }
        foreach (string note in table.Notes)
        {
            output.Write($"\n{Escape(note)}\n");
        }
    }

    private static string Escape(string text) =>
        string.Concat(
            TableFormats
                .OneLine(text)
                .Select(c =>
                    c switch
                    {
                        '<' => "&lt;",
                        '>' => "&gt;",
                        '&' => "&amp;",
                        '\\' or '|' or '*' or '_' or '`' or '[' or ']' or '~' or '#' or '$' => $"\\{c}",
                        _ => c.ToString(),
                    }
                )
        );
}
