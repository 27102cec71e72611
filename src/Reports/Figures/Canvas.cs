using System.Text;
using OxyPlot;
using Sim.Models.Input;

namespace Sim.Reports.Figures;

/// <summary>One SVG image: a legend, and under it any number of OxyPlot panels.</summary>
internal sealed class Canvas(int width, IEnumerable<LineLook> lines)
{
    private const double BottomMargin = 4;

    private readonly Legend legend = new(width, lines);
    private readonly List<(PlotModel Model, OxyRect Area)> panels = [];

    public int Width { get; } = width;

    public void Add(PlotModel panel, double x, double y, double width, double height) =>
        panels.Add((panel, new OxyRect(x, legend.Height + y, width, height)));

    public string ToSvg()
    {
        double height = panels.Max(panel => panel.Area.Bottom) + BottomMargin;
        using var stream = new MemoryStream();
        Render(stream, height);
        string svg = Encoding.UTF8.GetString(stream.ToArray()).TrimStart('\uFEFF').ReplaceLineEndings("\n");
        return WithViewBox(svg, height) + "\n";
    }

    private void Render(Stream stream, double height)
    {
        var textMeasurer = new PdfRenderContext(Width, height, OxyColors.White);
        using var context = new SvgRenderContext(
            stream,
            Width,
            height,
            isDocument: true,
            textMeasurer,
            OxyColors.White,
            useVerticalTextAlignmentWorkaround: false
        );
        legend.Draw(context);
        foreach ((IPlotModel model, OxyRect area) in panels)
        {
            model.Update(updateData: true);
            model.Render(context, area);
        }
        context.Complete();
        context.Flush();
    }

    /// <summary>Without a viewBox the image would be cropped, not scaled, on a narrow screen.</summary>
    private string WithViewBox(string svg, double height)
    {
        const string tag = "<svg ";
        int attributes = svg.IndexOf(tag, StringComparison.Ordinal) + tag.Length;
        return svg.Insert(attributes, $"viewBox=\"0 0 {Width} {Numbers.Exact(height)}\" ");
    }
}
