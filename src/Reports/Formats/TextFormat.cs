namespace Sim.Reports.Formats;

/// <summary>Aligned columns for a terminal.</summary>
internal sealed class TextFormat
{
    private const string Gap = "  ";

    private readonly Table table;
    private readonly TextWriter output;
    private readonly bool[] isText;
    private readonly int[] labelWidths;
    private readonly int[] widths;

    private TextFormat(Table table, TextWriter output)
    {
        this.table = table;
        this.output = output;
        Row[] rows = [.. table.AllRows];
        isText = table.TextColumns();
        labelWidths =
        [
            .. table.RowDimensions.Select((name, j) => Math.Max(name.Length, rows.Max(row => row.Labels[j].Length))),
        ];
        widths = [.. table.Columns.Select((_, j) => rows.Max(row => row.Fields[j].ToString().Length))];
        WidenForHeadings();
    }

    public static void Write(Table table, TextWriter output)
    {
        if (table.Title.Length > 0)
        {
            output.Write(UserText.OneLine(table.Title) + "\n\n");
        }
        if (table.AllRows.Any())
        {
            var format = new TextFormat(table, output);
            format.WriteHeadings();
            format.WritePanels();
            if (table.Notes.Count > 0)
            {
                output.Write('\n');
            }
        }
        foreach (string note in table.Notes)
        {
            WriteLine(note, output);
        }
    }

    private static void WriteLine(string text, TextWriter output) =>
        output.Write(UserText.OneLine(text).TrimEnd() + "\n");

    private static string Rule(int width) => new('-', width);

    /// <summary>A heading that is wider than its columns widens the first of them.</summary>
    private void WidenForHeadings()
    {
        for (int level = table.ColumnDimensions.Count - 1; level >= 0; level--)
        {
            foreach ((string text, int first, int span) in table.Spans(level))
            {
                widths[first] += Math.Max(0, text.Length - SpanWidth(first, span));
            }
        }
    }

    private int SpanWidth(int first, int span) => widths.Skip(first).Take(span).Sum() + Gap.Length * (span - 1);

    private void WriteHeadings()
    {
        for (int level = 0; level < table.ColumnDimensions.Count; level++)
        {
            IEnumerable<string> headings = table.Spans(level).Select(each => Heading(each.Text, each.First, each.Span));
            WriteRow(table.LabelHeadings(level), headings);
        }
        WriteRow(labelWidths.Select(Rule), widths.Select(Rule));
    }

    /// <summary>Dots show how far a heading over several columns reaches.</summary>
    private string Heading(string text, int first, int span)
    {
        if (span == 1)
        {
            return Aligned(text, first);
        }
        int width = SpanWidth(first, span);
        bool hasDots = text.Length > 0 && text.Length < width;
        return hasDots ? (text + " ").PadRight(width, '.') : text.PadRight(width);
    }

    private void WritePanels()
    {
        foreach ((int index, Panel panel) in table.Panels.Index())
        {
            if (panel.Levels.Count > 0)
            {
                if (index > 0)
                {
                    output.Write('\n');
                }
                WriteLine(table.HeadingOf(panel), output);
            }
            foreach (Row row in table.ShownRows(panel))
            {
                WriteRow(row.Labels, row.Fields.Select((field, j) => Aligned(field.ToString(), j)));
            }
        }
    }

    private string Aligned(string text, int column) =>
        isText[column] ? text.PadRight(widths[column]) : text.PadLeft(widths[column]);

    private void WriteRow(IEnumerable<string> labels, IEnumerable<string> alignedFields)
    {
        IEnumerable<string> alignedLabels = labels.Select((label, j) => label.PadRight(labelWidths[j]));
        WriteLine(string.Join(Gap, alignedLabels.Concat(alignedFields)), output);
    }
}
