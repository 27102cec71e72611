using System.Text;
using Sim.Reports.Formats;

namespace Sim.Reports.Page;

/// <summary>A table as HTML. A wide one scrolls inside its own box.</summary>
internal static class HtmlTable
{
    /// <summary>A longer text is set as prose.</summary>
    private const int LongestLabel = 30;

    public static string Of(Table table)
    {
        var html = new StringBuilder();
        if (table.Title.Length > 0)
        {
            html.Append(Html.Subheading(table.Title));
        }
        if (table.AllRows.Any())
        {
            bool[] isText = table.TextColumns();
            html.Append("<div class=\"scroll\" tabindex=\"0\"><table>\n<thead>\n");
            html.AppendJoin("", HeadingLines(table, isText));
            html.Append("</thead>\n<tbody>\n");
            html.AppendJoin("", table.Panels.SelectMany(panel => PanelLines(table, panel, isText)));
            html.Append("</tbody>\n</table></div>\n");
        }
        foreach (string note in table.Notes.Concat(table.Warnings))
        {
            html.Append(Html.Paragraph(note, "note"));
        }
        return html.ToString();
    }

    private static IEnumerable<string> HeadingLines(Table table, bool[] isText)
    {
        for (int level = 0; level < table.ColumnDimensions.Count; level++)
        {
            List<string> cells = [.. table.LabelHeadings(level).Select(name => Element("th", name, "label"))];
            foreach ((string text, int first, int span) in table.Spans(level))
            {
                string? style = table.IsLastLevel(level) && isText[first] ? "label" : null;
                cells.Add(span > 1 ? SpanningHeading(text, span, "span") : Element("th", text, style));
            }
            yield return Line(cells);
        }
    }

    private static IEnumerable<string> PanelLines(Table table, Panel panel, bool[] isText)
    {
        if (panel.Levels.Count > 0)
        {
            yield return Line([SpanningHeading(table.HeadingOf(panel), table.Width, "panel")]);
        }
        foreach (Row row in table.ShownRows(panel))
        {
            IEnumerable<string> labels = row.Labels.Select(label => Element("td", label, "label"));
            IEnumerable<string> fields = row.Fields.Select((field, j) => FieldElement(field, isText[j]));
            yield return Line(labels.Concat(fields));
        }
    }

    private static string FieldElement(Field field, bool isInTextColumn)
    {
        string textStyle = field.Text?.Length > LongestLabel ? "prose" : "label";
        return Element("td", field.ToString(), isInTextColumn ? textStyle : null);
    }

    private static string Line(IEnumerable<string> cells) => $"<tr>{string.Concat(cells)}</tr>\n";

    private static string SpanningHeading(string text, int span, string style) =>
        $"<th colspan=\"{span}\" class=\"{style}\">{Html.Escape(text)}</th>";

    private static string Element(string tag, string text, string? style)
    {
        string attribute = style is null ? "" : $" class=\"{style}\"";
        return $"<{tag}{attribute}>{Html.Escape(text)}</{tag}>";
    }
}
