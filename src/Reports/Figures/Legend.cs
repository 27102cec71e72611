using OxyPlot;

namespace Sim.Reports.Figures;

/// <summary>A sample and a label for each line, in as many rows as they need. Lengths are in pixels.</summary>
internal sealed class Legend
{
    private const double Margin = 16;
    private const double RowHeight = 20;
    private const double SampleLength = 44;
    private const double LabelOffset = 49;
    private const double EntryWidthWithoutLabel = 66;
    private const double FontSize = 12;

    private readonly List<(LineLook Look, ScreenPoint At)> entries = [];

    public Legend(int width, IEnumerable<LineLook> lines)
    {
        double x = Margin;
        double y = Margin;
        foreach (LineLook look in lines)
        {
            double entryWidth = EntryWidthWithoutLabel + new TextWidth().Of(look.Label, FontSize);
            if (x > Margin && x + entryWidth > width)
            {
                x = Margin;
                y += RowHeight;
            }
            entries.Add((look, new ScreenPoint(x, y)));
            x += entryWidth;
        }
        Height = y + RowHeight / 2;
    }

    public double Height { get; }

    public void Draw(IRenderContext context)
    {
        foreach ((LineLook look, ScreenPoint at) in entries)
        {
            DrawSample(context, look, at);
            context.DrawText(
                new ScreenPoint(at.X + LabelOffset, at.Y),
                PlotStyle.Literal(look.Label),
                OxyColors.Black,
                PlotStyle.Font,
                FontSize,
                FontWeights.Normal,
                rotation: 0,
                HorizontalAlignment.Left,
                VerticalAlignment.Middle
            );
        }
    }

    private static void DrawSample(IRenderContext context, LineLook look, ScreenPoint start)
    {
        const EdgeRenderingMode edges = EdgeRenderingMode.PreferGeometricAccuracy;
        var middle = new ScreenPoint(start.X + SampleLength / 2, start.Y);
        var end = new ScreenPoint(start.X + SampleLength, start.Y);
        context.DrawLine(
            [start, end],
            look.Colour,
            LineLook.Thickness,
            edges,
            look.Dashes.GetDashArray(),
            LineJoin.Round
        );
        context.DrawMarker(
            middle,
            look.Marker,
            outline: null,
            LineLook.MarkerSize,
            fill: look.Colour,
            stroke: look.Colour,
            strokeThickness: 0,
            edges
        );
    }
}
