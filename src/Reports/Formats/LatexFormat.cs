using Sim.Reports.Tables;

namespace Sim.Reports.Formats;

/// <summary>LaTeX tables that need only the package booktabs. A long table is continued in further floats.</summary>
internal static class LatexFormat
{
    private const int RowsInFloat = 44;

    public static void Write(Table table, TextWriter output)
    {
        int width = table.RowDimensions.Count + table.Columns.Count;
        string[][] floats =
        [
            .. table.Panels.SelectMany(panel => Body(table, panel, width)).Chunk(RowsInFloat).DefaultIfEmpty([]),
        ];
        foreach ((int index, string[] body) in floats.Index())
        {
            // The study numbers its own tables, so the title is not a \caption.
            output.Write(
                $"\\begin{{table}}[htbp]\n\\centering\\small\n\\textbf{{{Escape(table.Title)}}}{(index > 0 ? " (continued)" : "")}\\par\\medskip\n"
            );
            if (body.Length > 0)
            {
                output.Write(table.Columns.Count > 8 ? "\\scriptsize\\setlength{\\tabcolsep}{2pt}\n" : "");
                output.Write(
                    $"\\begin{{tabular}}{{{new string('l', table.RowDimensions.Count)}{string.Concat(table.Columns.Select((_, j) => table.IsText(j) ? 'l' : 'r'))}}}\n\\toprule\n"
                );
                output.Write(
                    string.Concat(Headings(table).Append("\\midrule").Concat(body).Select(line => line + "\n"))
                );
                output.Write("\\bottomrule\n\\end{tabular}\n");
            }
            foreach (string note in index == floats.Length - 1 ? table.Notes : [])
            {
                output.Write($"\\par\\smallskip{{\\footnotesize {Escape(note)}}}\n");
            }
            output.Write("\\end{table}\n" + (floats.Length > 1 ? "\\clearpage\n" : ""));
        }
    }

    private static string Line(IEnumerable<string> cells) => string.Join(" & ", cells) + " \\\\";

    private static IEnumerable<string> Headings(Table table)
    {
        for (int level = 0; level < table.ColumnDimensions.Count; level++)
        {
            bool isLast = level == table.ColumnDimensions.Count - 1;
            (string Text, int Span)[] spans = [.. table.Spans(level)];
            yield return Line(
                table
                    .RowDimensions.Select(name => isLast ? Escape(name) : "")
                    .Concat(spans.Select(heading => $"\\multicolumn{{{heading.Span}}}{{c}}{{{Escape(heading.Text)}}}"))
            );
            int end = table.RowDimensions.Count;
            if (!isLast)
            {
                yield return string.Concat(
                    spans.Select(heading => $"\\cmidrule(lr){{{end + 1}-{end += heading.Span}}}")
                );
            }
        }
    }

    private static IEnumerable<string> Body(Table table, Panel panel, int width) =>
        [
            .. panel.Levels.Count > 0
                ? [$"\\addlinespace\\multicolumn{{{width}}}{{l}}{{\\textit{{{Escape(table.HeadingOf(panel))}}}}} \\\\"]
                : (string[])[],
            .. table
                .ShownRows(panel)
                .Select(row =>
                    Line(
                        row.Labels.Select(Escape)
                            .Concat(
                                row.Fields.Select(field =>
                                    field.Text is null ? field.ToString().Replace("-", "$-$") : Escape(field.Text)
                                )
                            )
                    )
                ),
        ];

    private static string Escape(string text) =>
        string.Concat(
            TableFormats
                .OneLine(text)
                .Select(c =>
                    c switch
                    {
                        '\\' => "\\textbackslash{}",
                        '~' => "$\\sim$",
                        '^' => "\\textasciicircum{}",
                        '<' or '>' or '|' => $"${c}$",
                        '[' or ']' or '*' => $"{{{c}}}",
                        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{c}",
                        _ => c.ToString(),
                    }
                )
        );
}
