using OxyPlot;

namespace Sim.Reports.Figures;

/// <summary>Widths in Helvetica, which Arial and Liberation Sans share. So a figure is laid out alike everywhere.</summary>
internal sealed class TextWidth() : PdfRenderContext(1, 1, OxyColors.White)
{
    /// <summary>The part of a line's height that lies under the baseline.</summary>
    public const double Descent = 0.2;

    private const double LineHeight = 1.15;

    /// <summary>OxyPlot's table takes a size in pixels and answers in points.</summary>
    private const double PixelsInPoint = 96.0 / 72;

    private const char FirstBeyondLatin = '\u007F';
    private const char FirstOfFullWidth = '\u2E80';
    private const double UsualWidth = 0.62;

    public double Of(string text, double size)
    {
        string latin = string.Concat(text.Where(c => c < FirstBeyondLatin));
        double others = text.Where(c => c >= FirstBeyondLatin).Sum(c => c < FirstOfFullWidth ? UsualWidth : 1);
        return base.MeasureText(latin, "Arial", size, FontWeights.Normal).Width * PixelsInPoint + others * size;
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(Of(text, fontSize), LineHeight * fontSize);

    /// <summary>Breaks a text after commas if that is enough, else at spaces, and else anywhere.</summary>
    public List<string> Wrap(string text, double size, double width)
    {
        List<string> lines = [];
        while (text.Length > 1 && Of(text, size) > width)
        {
            int fitting = Enumerable
                .Range(1, text.Length)
                .Last(length => length == 1 || Of(text[..length], size) <= width);
            int comma = text.LastIndexOf(", ", fitting, StringComparison.Ordinal);
            int space = text.LastIndexOf(' ', fitting);
            int end = space > 0 ? space : fitting;
            end = comma > 0 ? comma + 1 : end;
            end += end < text.Length && char.IsLowSurrogate(text[end]) ? 1 : 0;
            lines.Add(text[..end]);
            text = text[end..].TrimStart();
        }
        return text.Length > 0 ? [.. lines, text] : lines;
    }
}
