using System.Text;
using OxyPlot;
using SkiaSharp;

namespace Sim.Reports.Figures;

/// <summary>Lets OxyPlot draw with Skia. OxyPlot's own adapter needs the machine's fonts, which a cluster may lack.</summary>
internal sealed class SkiaContext(SKCanvas canvas) : RenderContextBase, IDisposable
{
    private readonly SKTypeface typeface = SKTypeface.FromStream(
        typeof(SkiaContext).Assembly.GetManifestResourceStream("font.ttf")
    );
    private readonly TextWidth widths = new();
    private readonly SortedSet<Rune> lacking = [];
    private int clips;

    public override int ClipCount => clips;

    /// <summary>The characters that were drawn as boxes.</summary>
    public string Lacking => string.Concat(lacking);

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    )
    {
        using SKPath path = PathOf(points, isClosed: false);
        Stroke(path, stroke, thickness, dashArray, lineJoin);
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    )
    {
        using SKPath path = PathOf(points, isClosed: true);
        if (fill.IsVisible())
        {
            using SKPaint paint = PaintOf(fill);
            canvas.DrawPath(path, paint);
        }
        Stroke(path, stroke, thickness, dashArray, lineJoin);
    }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    )
    {
        string visible = text.Replace(PlotStyle.MarkupBreak, "");
        double height = widths.MeasureText(visible, fontFamily, fontSize, fontWeight).Height;
        double shareBelow = (1 - (int)valign) / 2.0;
        SKTextAlign alignment = halign switch
        {
            HorizontalAlignment.Left => SKTextAlign.Left,
            HorizontalAlignment.Center => SKTextAlign.Center,
            _ => SKTextAlign.Right,
        };
        using var font = new SKFont(TypefaceFor(visible), (float)fontSize)
        {
            Subpixel = true,
            LinearMetrics = true,
            Hinting = SKFontHinting.None,
        };
        using SKPaint paint = PaintOf(fill);
        canvas.Save();
        canvas.Translate((float)p.X, (float)p.Y);
        canvas.RotateDegrees((float)rotate);
        canvas.DrawText(visible, 0, (float)((shareBelow - TextWidth.Descent) * height), alignment, font, paint);
        canvas.Restore();
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        widths.MeasureText(text, fontFamily, fontSize, fontWeight);

    public override void PushClip(OxyRect clippingRectangle)
    {
        OxyRect area = clippingRectangle;
        clips++;
        canvas.Save();
        canvas.ClipRect(new SKRect((float)area.Left, (float)area.Top, (float)area.Right, (float)area.Bottom));
    }

    public override void PopClip()
    {
        clips--;
        canvas.Restore();
    }

    public void Dispose() => typeface.Dispose();

    private static SKPaint PaintOf(OxyColor colour) =>
        new() { Color = new SKColor(colour.ToUint()), IsAntialias = true };

    private static SKPath PathOf(IList<ScreenPoint> points, bool isClosed)
    {
        var path = new SKPath();
        path.AddPoly([.. points.Select(point => new SKPoint((float)point.X, (float)point.Y))], isClosed);
        return path;
    }

    /// <summary>For a script that the built-in font lacks, one of the machine's.</summary>
    private SKTypeface TypefaceFor(string text)
    {
        Rune[] unknown = [.. text.EnumerateRunes().Where(rune => !typeface.ContainsGlyph(rune.Value))];
        if (unknown.Length == 0)
        {
            return typeface;
        }
        SKTypeface chosen = SKFontManager.Default.MatchCharacter(unknown[0].Value) ?? typeface;
        lacking.UnionWith(text.EnumerateRunes().Where(rune => !chosen.ContainsGlyph(rune.Value)));
        return chosen;
    }

    /// <summary>OxyPlot gives dashes in units of the thickness.</summary>
    private void Stroke(SKPath path, OxyColor colour, double thickness, double[]? dashes, LineJoin join)
    {
        if (!colour.IsVisible() || thickness <= 0)
        {
            return;
        }
        using SKPaint paint = PaintOf(colour);
        using SKPathEffect? effect = dashes is null
            ? null
            : SKPathEffect.CreateDash([.. dashes.Select(dash => (float)(dash * thickness))], 0);
        paint.Style = SKPaintStyle.Stroke;
        paint.StrokeWidth = (float)thickness;
        paint.StrokeJoin = join == LineJoin.Miter ? SKStrokeJoin.Miter : SKStrokeJoin.Round;
        paint.PathEffect = effect;
        canvas.DrawPath(path, paint);
    }
}
