namespace Sim.Reports.Formats;

/// <summary>LaTeX tables that need only the package booktabs. A long table is continued in further floats.</summary>
internal static class LatexFormat
{
    private const int RowsInFloat = 44;
    private const int MostColumnsInUsualType = 8;

    public static void Write(Table table, TextWriter output)
    {
        IEnumerable<string> lines = table.Panels.SelectMany(panel => Body(table, panel));
        string[][] floats = [.. lines.Chunk(RowsInFloat).DefaultIfEmpty([])];
        foreach ((int index, string[] body) in floats.Index())
        {
            output.Write("\\begin{table}[htbp]\n\\centering\\small\n");

            // The study numbers its own tables, so the title is not a \caption.
            string continued = index > 0 ? " (continued)" : "";
            output.Write($"\\textbf{{{Escape(table.Title)}}}{continued}\\par\\medskip\n");
            if (body.Length > 0)
            {
                WriteTabular(table, body, output);
            }
            if (index == floats.Length - 1)
            {
                WriteNotes(table, output);
            }
            output.Write("\\end{table}\n");
            if (floats.Length > 1)
            {
                output.Write("\\clearpage\n");
            }
        }
    }

    private static void WriteTabular(Table table, string[] body, TextWriter output)
    {
        if (table.Columns.Count > MostColumnsInUsualType)
        {
            output.Write("\\scriptsize\\setlength{\\tabcolsep}{2pt}\n");
        }
        string labelAlignments = new('l', table.RowDimensions.Count);
        string fieldAlignments = string.Concat(table.TextColumns().Select(isText => isText ? 'l' : 'r'));
        string[] lines =
        [
            $"\\begin{{tabular}}{{{labelAlignments}{fieldAlignments}}}",
            "\\toprule",
            .. Headings(table),
            "\\midrule",
            .. body,
            "\\bottomrule",
            "\\end{tabular}",
        ];
        foreach (string line in lines)
        {
            output.Write(line + "\n");
        }
    }

    private static void WriteNotes(Table table, TextWriter output)
    {
        foreach (string note in table.Notes)
        {
            output.Write($"\\par\\smallskip{{\\footnotesize {Escape(note)}}}\n");
        }
    }

    private static IEnumerable<string> Headings(Table table)
    {
        for (int level = 0; level < table.ColumnDimensions.Count; level++)
        {
            List<string> cells = [.. table.LabelHeadings(level).Select(Escape)];
            List<string> rules = [];
            foreach ((string text, int first, int span) in table.Spans(level))
            {
                int columnsBefore = table.RowDimensions.Count + first;
                cells.Add($"\\multicolumn{{{span}}}{{c}}{{{Escape(text)}}}");
                rules.Add($"\\cmidrule(lr){{{columnsBefore + 1}-{columnsBefore + span}}}");
            }
            yield return Line(cells);
            if (!table.IsLastLevel(level))
            {
                yield return string.Concat(rules);
            }
        }
    }

    private static IEnumerable<string> Body(Table table, Panel panel)
    {
        if (panel.Levels.Count > 0)
        {
            string heading = $"\\textit{{{Escape(table.HeadingOf(panel))}}}";
            yield return Line([$"\\addlinespace\\multicolumn{{{table.Width}}}{{l}}{{{heading}}}"]);
        }
        foreach (Row row in table.ShownRows(panel))
        {
            yield return Line([.. row.Labels.Select(Escape), .. row.Fields.Select(TextOf)]);
        }
    }

    private static string Line(IEnumerable<string> cells) => string.Join(" & ", cells) + " \\\\";

    private static string TextOf(Field field) =>
        field.Text is null ? field.ToString().Replace("-", "$-$") : Escape(field.Text);

    private static string Escape(string text) => string.Concat(UserText.OneLine(text).Select(EscapeCharacter));

    private static string EscapeCharacter(char c) =>
        c switch
        {
            '\\' => "\\textbackslash{}",
            '~' => "$\\sim$",
            '^' => "\\textasciicircum{}",
            '<' or '>' or '|' => $"${c}$",
            '[' or ']' or '*' => $"{{{c}}}",
            '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{c}",
            _ => c.ToString(),
        };
}
