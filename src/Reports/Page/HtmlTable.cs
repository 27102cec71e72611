using System.Net;
using System.Text;
using Sim.Reports.Tables;

namespace Sim.Reports.Page;

/// <summary>A table as HTML. A wide one scrolls inside its own box.</summary>
internal static class HtmlTable
{
    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    public static string Of(Table table)
    {
        var html = new StringBuilder(table.Title.Length > 0 ? $"<h3>{Escape(table.Title)}</h3>\n" : "");
        bool[] isText = [.. table.Columns.Select((_, j) => table.IsText(j))];
        if (table.Panels.Any(panel => panel.Rows.Count > 0))
        {
            html.Append("<div class=\"scroll\" tabindex=\"0\"><table>\n<thead>\n");
            for (int level = 0; level < table.ColumnDimensions.Count; level++)
            {
                bool isLast = level == table.ColumnDimensions.Count - 1;
                html.Append(
                    Line(
                        table
                            .RowDimensions.Select(name => Cell("th", isLast ? name : "", "label"))
                            .Concat(
                                table
                                    .Spans(level)
                                    .Select(
                                        (heading, j) =>
                                            heading.Span > 1
                                                ? $"<th colspan=\"{heading.Span}\" class=\"span\">{Escape(heading.Text)}</th>"
                                                : Cell("th", heading.Text, isLast && isText[j] ? "label" : null)
                                    )
                            )
                    )
                );
            }
            html.Append("</thead>\n<tbody>\n");
            foreach (Panel panel in table.Panels)
            {
                html.Append(
                    panel.Levels.Count > 0
                        ? Line([
                            $"<th colspan=\"{table.RowDimensions.Count + table.Columns.Count}\" class=\"panel\">{Escape(table.HeadingOf(panel))}</th>",
                        ])
                        : ""
                );
                foreach (Row row in table.ShownRows(panel))
                {
                    html.Append(
                        Line(
                            row.Labels.Select(label => Cell("td", label, "label"))
                                .Concat(
                                    row.Fields.Select(
                                        (field, j) =>
                                            Cell(
                                                "td",
                                                field.ToString(),
                                                isText[j]
                                                    ? field.Text?.Length > 30
                                                        ? "prose"
                                                        : "label"
                                                    : null
                                            )
                                    )
                                )
                        )
                    );
                }
            }
            html.Append("</tbody>\n</table></div>\n");
        }
        return html.AppendJoin("", table.Notes.Select(note => $"<p class=\"note\">{Escape(note)}</p>\n")).ToString();
    }

    private static string Line(IEnumerable<string> cells) => $"<tr>{string.Concat(cells)}</tr>\n";

    private static string Cell(string tag, string text, string? style) =>
        $"<{tag}{(style is null ? "" : $" class=\"{style}\"")}>{Escape(text)}</{tag}>";
}
