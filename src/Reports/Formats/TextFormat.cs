using Sim.Reports.Tables;
using static Sim.Reports.Formats.TableFormats;

namespace Sim.Reports.Formats;

/// <summary>Aligned columns for a terminal.</summary>
internal static class TextFormat
{
    private const string Gap = "  ";

    public static void Write(Table table, TextWriter output)
    {
        void Line(string text) => output.Write(OneLine(text).TrimEnd() + "\n");
        if (table.Title.Length > 0)
        {
            output.Write(OneLine(table.Title) + "\n\n");
        }
        Row[] rows = [.. table.Panels.SelectMany(panel => panel.Rows)];
        if (rows.Length > 0)
        {
            int[] labelWidths =

                [
                    .. table.RowDimensions.Select(
                        (name, j) => Math.Max(name.Length, rows.Max(row => row.Labels[j].Length))
                    ),
                ],
                widths = Widths(table, rows);
            bool[] isText = [.. widths.Select((_, j) => table.IsText(j))];
            string Joined(IEnumerable<string> labels, IEnumerable<string> rest) =>
                string.Join(Gap, labels.Select((label, j) => label.PadRight(labelWidths[j])).Concat(rest));
            for (int level = 0; level < table.ColumnDimensions.Count; level++)
            {
                bool isLast = level == table.ColumnDimensions.Count - 1;
                Line(
                    Joined(
                        table.RowDimensions.Select(name => isLast ? name : ""),
                        Headings(table, level, widths, isText)
                    )
                );
            }
            Line(
                Joined(
                    labelWidths.Select(width => new string('-', width)),
                    widths.Select(width => new string('-', width))
                )
            );
            foreach ((int index, Panel panel) in table.Panels.Index())
            {
                if (panel.Levels.Count > 0)
                {
                    output.Write(index > 0 ? "\n" : "");
                    Line(table.HeadingOf(panel));
                }
                foreach (Row row in table.ShownRows(panel))
                {
                    Line(
                        Joined(
                            row.Labels,
                            row.Fields.Select(
                                (field, j) =>
                                    isText[j]
                                        ? field.ToString().PadRight(widths[j])
                                        : field.ToString().PadLeft(widths[j])
                            )
                        )
                    );
                }
            }
            output.Write(table.Notes.Count > 0 ? "\n" : "");
        }
        table.Notes.ToList().ForEach(Line);
    }

    private static int SpanWidth(int[] widths, int first, int span) =>
        widths.Skip(first).Take(span).Sum() + Gap.Length * (span - 1);

    private static int[] Widths(Table table, Row[] rows)
    {
        int[] widths = [.. table.Columns.Select((_, j) => rows.Max(row => row.Fields[j].ToString().Length))];
        for (int level = table.ColumnDimensions.Count - 1; level >= 0; level--)
        {
            int first = 0;
            foreach ((string text, int span) in table.Spans(level))
            {
                widths[first] += Math.Max(0, text.Length - SpanWidth(widths, first, span));
                first += span;
            }
        }
        return widths;
    }

    private static IEnumerable<string> Headings(Table table, int level, int[] widths, bool[] isText)
    {
        int first = 0;
        foreach ((string text, int span) in table.Spans(level))
        {
            int width = SpanWidth(widths, first, span);
            yield return span > 1
                ? (text.Length < width && text.Length > 0 ? (text + " ").PadRight(width, '.') : text.PadRight(width))
            : isText[first] ? text.PadRight(width)
            : text.PadLeft(width);
            first += span;
        }
    }
}
