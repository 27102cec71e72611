using System.Text;

namespace Sim.Reports.Figures;

/// <summary>A figure that is laid out, and can be written in any format.</summary>
internal sealed record Figure(string Id, string Title, string Note, Canvas Canvas)
{
    public static IReadOnlyList<string> Formats { get; } = ["svg", "pdf", "png"];

    public string Svg => field ??= SvgImage.Of(Canvas);

    public int Width => Canvas.Width;

    /// <summary>The id, with each character that is not safe in a file name written in hexadecimal.</summary>
    public string FileName(string format) => $"{string.Concat(Id.Select(SafeInFileName))}.{format}";

    /// <summary>Returns the characters that could not be drawn.</summary>
    public string Write(string format, Stream stream)
    {
        if (format == "svg")
        {
            stream.Write(Encoding.UTF8.GetBytes(Svg));
            return "";
        }
        return format == "pdf" ? SkiaImages.WritePdf(Canvas, Title, stream) : SkiaImages.WritePng(Canvas, stream);
    }

    private static string SafeInFileName(char c) =>
        char.IsLetterOrDigit(c) || c is '-' or '_' ? c.ToString() : $"_{(int)c:x}";
}
