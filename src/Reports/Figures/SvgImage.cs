using System.Text;
using OxyPlot;
using Sim.Models.Input;

namespace Sim.Reports.Figures;

internal static class SvgImage
{
    public static string Of(Canvas canvas)
    {
        using var stream = new MemoryStream();
        Render(canvas, stream);
        string svg = Encoding.UTF8.GetString(stream.ToArray()).TrimStart('\uFEFF').ReplaceLineEndings("\n");

        // Without a viewBox the image would be cropped, not scaled, on a narrow screen.
        const string tag = "<svg ";
        int attributes = svg.IndexOf(tag, StringComparison.Ordinal) + tag.Length;
        return svg.Insert(attributes, $"viewBox=\"0 0 {canvas.Width} {Numbers.Exact(canvas.Height)}\" ") + "\n";
    }

    private static void Render(Canvas canvas, Stream stream)
    {
        using var context = new BaselineContext(stream, canvas);
        canvas.Draw(context);
        context.Complete();
        context.Flush();
    }

    /// <summary>Text stands on its baseline, since only browsers honour another alignment.</summary>
    private sealed class BaselineContext(Stream stream, Canvas canvas)
        : SvgRenderContext(
            stream,
            canvas.Width,
            canvas.Height,
            isDocument: true,
            new TextWidth(),
            OxyColors.White,
            useVerticalTextAlignmentWorkaround: true
        )
    {
        /// <summary>OxyPlot gives dashes in units of the thickness, and SVG takes them in pixels.</summary>
        public override void DrawLine(
            IList<ScreenPoint> points,
            OxyColor stroke,
            double thickness,
            EdgeRenderingMode edgeRenderingMode,
            double[]? dashArray,
            LineJoin lineJoin
        )
        {
            double[]? dashes = dashArray?.Select(dash => dash * thickness).ToArray();
            base.DrawLine(points, stroke, thickness, edgeRenderingMode, dashes, lineJoin);
        }

        /// <summary>OxyPlot puts the baseline at the foot of the line, with no room under it.</summary>
        public override void DrawText(
            ScreenPoint p,
            string text,
            OxyColor c,
            string fontFamily,
            double fontSize,
            double fontWeight,
            double rotate,
            HorizontalAlignment halign,
            VerticalAlignment valign,
            OxySize? maxSize
        )
        {
            double lift = TextWidth.Descent * MeasureText(text, fontFamily, fontSize, fontWeight).Height;
            (double sine, double cosine) = double.SinCosPi(rotate / 180);
            var lifted = new ScreenPoint(p.X + lift * sine, p.Y - lift * cosine);
            base.DrawText(lifted, text, c, fontFamily, fontSize, fontWeight, rotate, halign, valign, maxSize);
        }
    }
}
