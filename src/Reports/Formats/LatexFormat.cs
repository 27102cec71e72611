using Sim.Models.Input;

namespace Sim.Reports.Formats;

/// <summary>LaTeX tables that need only the package booktabs. A long or wide table is continued in further floats.</summary>
internal static class LatexFormat
{
    private const int RowsInFloat = 36;
    private const int SmallRowsInFloat = 48;

    /// <summary>For a wrapped text, which may need so many lines.</summary>
    private const int LinesOfWrappedRow = 4;

    public static void Write(Table table, TextWriter output)
    {
        (LatexLayout Layout, string[] Body)[] floats =
        [
            .. from layout in LatexLayout.Of(table) from body in Bodies(layout) select (layout, body),
        ];
        foreach ((int index, (LatexLayout layout, string[] body)) in floats.Index())
        {
            output.Write("\\begin{table}[htbp]\n\\centering\\small\n");

            // The study numbers its own tables, so the title is not a \caption.
            string continued = index > 0 ? " (continued)" : "";
            output.Write($"\\textbf{{{Escape(table.Title)}}}{continued}\\par\\medskip\n");
            if (body.Length > 0)
            {
                WriteTabular(layout, body, output);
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

    private static IEnumerable<string[]> Bodies(LatexLayout layout)
    {
        int rows = layout.IsSmall ? SmallRowsInFloat : RowsInFloat;
        bool wraps = Alignments(layout).Contains('p');
        IEnumerable<string> lines = layout.Table.Panels.SelectMany(panel => Body(layout, panel));
        return lines.Chunk(wraps ? rows / LinesOfWrappedRow : rows).DefaultIfEmpty([]);
    }

    private static string Alignments(LatexLayout layout)
    {
        IEnumerable<string> labels = layout.Table.RowDimensions.Select(
            (_, j) => Alignment(layout.WrapOf(layout.LabelsOf(j)), "l")
        );
        IEnumerable<string> fields = layout
            .Table.TextColumns()
            .Select((isText, j) => Alignment(layout.WrapOf(layout.FieldsOf(j)), isText ? "l" : "r"));
        return string.Concat([.. labels, .. fields]);
    }

    private static string Alignment(double? wrap, string otherwise) =>
        wrap is double width ? $"p{{{Numbers.Fixed(Math.Floor(width), 0)}pt}}" : otherwise;

    /// <summary>A wrapped text is ragged, and may break after any character that is no letter or digit.</summary>
    private static string Cell(string text, double? wrap)
    {
        if (wrap is null)
        {
            return Escape(text);
        }
        string Breakable(char c) =>
            char.IsLetterOrDigit(c) || c == ' ' ? EscapeCharacter(c) : $"{EscapeCharacter(c)}\\allowbreak{{}}";
        return $"\\rightskip=0pt plus 1fil\\hspace{{0pt}}{string.Concat(UserText.OneLine(text).Select(Breakable))}";
    }

    private static void WriteTabular(LatexLayout layout, string[] body, TextWriter output)
    {
        if (layout.IsSmall)
        {
            output.Write("\\scriptsize\\setlength{\\tabcolsep}{2pt}\n");
        }
        string[] lines =
        [
            $"\\begin{{tabular}}{{{Alignments(layout)}}}",
            "\\toprule",
            .. Headings(layout),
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

    private static IEnumerable<string> Headings(LatexLayout layout)
    {
        Table table = layout.Table;
        for (int level = 0; level < table.ColumnDimensions.Count; level++)
        {
            List<string> cells = [.. table.LabelHeadings(level).Select(Escape)];
            List<string> rules = [];
            foreach ((string text, int first, int span) in table.Spans(level))
            {
                int columnsBefore = table.RowDimensions.Count + first;
                double? wrap = layout.WrapOf([text]);
                cells.Add($"\\multicolumn{{{span}}}{{{Alignment(wrap, "c")}}}{{{Cell(text, wrap)}}}");
                rules.Add($"\\cmidrule(lr){{{columnsBefore + 1}-{columnsBefore + span}}}");
            }
            yield return Line(cells);
            if (!table.IsLastLevel(level))
            {
                yield return string.Concat(rules);
            }
        }
    }

    private static IEnumerable<string> Body(LatexLayout layout, Panel panel)
    {
        Table table = layout.Table;
        if (panel.Levels.Count > 0)
        {
            double? wrap = layout.WrapOfPanel(table.HeadingOf(panel));
            string heading = wrap is null
                ? $"\\textit{{{Escape(table.HeadingOf(panel))}}}"
                : $"\\itshape{Cell(table.HeadingOf(panel), wrap)}";
            yield return Line([$"\\addlinespace\\multicolumn{{{table.Width}}}{{{Alignment(wrap, "l")}}}{{{heading}}}"]);
        }
        foreach (Row row in table.ShownRows(panel))
        {
            IEnumerable<string> labels = row.Labels.Select(label => Cell(label, layout.WrapOf([label])));
            yield return Line([.. labels, .. row.Fields.Select(field => TextOf(field, layout))]);
        }
    }

    private static string Line(IEnumerable<string> cells) => string.Join(" & ", cells) + " \\\\";

    private static string TextOf(Field field, LatexLayout layout) =>
        field.Text is null ? field.ToString().Replace("-", "$-$") : Cell(field.Text, layout.WrapOf([field.Text]));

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
