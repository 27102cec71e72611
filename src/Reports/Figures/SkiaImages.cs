using SkiaSharp;

namespace Sim.Reports.Figures;

/// <summary>A figure as PDF, with its font inside, and as PNG at 288 dots an inch.</summary>
internal static class SkiaImages
{
    private const float PointsInPixel = 0.75f;
    private const int DotsInPixel = 3;

    /// <summary>Returns the characters that no font has.</summary>
    public static string WritePdf(Canvas canvas, string title, Stream stream)
    {
        using SKDocument document = SKDocument.CreatePdf(
            stream,
            new SKDocumentPdfMetadata { Title = title, Creator = "Sim" }
        );
        SKCanvas page = document.BeginPage(canvas.Width * PointsInPixel, (float)canvas.Height * PointsInPixel);
        string lacking = Draw(canvas, page, PointsInPixel);
        document.EndPage();
        document.Close();
        return lacking;
    }

    /// <inheritdoc cref="WritePdf"/>
    public static string WritePng(Canvas canvas, Stream stream)
    {
        // A figure of very many panels gets fewer dots, and not all of the memory.
        const double mostDots = 1e8;
        float scale = (float)Math.Min(DotsInPixel, Math.Sqrt(mostDots / (canvas.Width * canvas.Height)));
        using var bitmap = new SKBitmap((int)(canvas.Width * scale), (int)(canvas.Height * scale), isOpaque: true);
        using var surface = new SKCanvas(bitmap);
        surface.Clear(SKColors.White);
        string lacking = Draw(canvas, surface, scale);
        using SKPixmap pixels = bitmap.PeekPixels();
        pixels.Encode(stream, new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 3));
        return lacking;
    }

    private static string Draw(Canvas canvas, SKCanvas surface, float scale)
    {
        surface.Scale(scale);
        using var context = new SkiaContext(surface);
        canvas.Draw(context);
        return context.Lacking;
    }
}
