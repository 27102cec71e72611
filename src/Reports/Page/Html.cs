using System.Net;

namespace Sim.Reports.Page;

/// <summary>Small HTML elements. Each escapes its text.</summary>
internal static class Html
{
    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    public static string Subheading(string text) => $"<h3>{Escape(text)}</h3>\n";

    /// <summary>Empty if there is no text.</summary>
    public static string Paragraph(string? text, string style = "") =>
        text is null ? "" : $"<p class=\"{style}\">{Escape(text)}</p>\n";

    public static string Folded(string summary, string html) =>
        $"<details><summary>{Escape(summary)}</summary>\n{html}</details>\n";

    public static string Code(string text) => $"<pre>{Escape(text)}</pre>\n";
}
