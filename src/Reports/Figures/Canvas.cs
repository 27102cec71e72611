using System.Text;
using OxyPlot;
using OxyPlot.Axes;
using Sim.Models.Input;
using Sim.Reports.Formats;

namespace Sim.Reports.Figures;

/// <summary>How one line of a figure looks. Colour is never the only difference.</summary>
internal sealed record LineLook(string Label, OxyColor Colour, MarkerType Marker, LineStyle Dashes)
{
    /// <summary>The palette of Okabe and Ito (2008), which colour-blind readers can tell apart, without its faint yellow.</summary>
    private static readonly string[] Palette =
    [
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#000000",
        "#E69F00",
        "#56B4E9",
    ];

    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
    ];

    public static LineLook Of(string label, int index) =>
        new(
            label,
            OxyColor.Parse(Palette[index % Palette.Length]),
            Markers[index % Markers.Length],
            index < Palette.Length ? LineStyle.Solid : LineStyle.Dash
        );
}

/// <summary>One SVG image: a legend, and under it any number of OxyPlot panels.</summary>
internal sealed class Canvas
{
    private const string Font = "Helvetica, Arial, sans-serif";
    private const double LegendRow = 20;

    private readonly List<(PlotModel Model, OxyRect Area)> panels = [];
    private readonly List<(LineLook Look, ScreenPoint At)> legend = [];
    private readonly double top;

    public Canvas(int width, IEnumerable<LineLook> lines)
    {
        (Width, double x, double y) = (width, 16, 16);
        foreach (LineLook look in lines)
        {
            double room = 52 + 7 * look.Label.Length;
            (x, y) = x > 16 && x + room > width ? (16, y + LegendRow) : (x, y);
            legend.Add((look, new ScreenPoint(x, y)));
            x += room;
        }
        top = y + LegendRow / 2;
    }

    public int Width { get; }

    public static OxyColor Grey { get; } = OxyColor.Parse("#666666");

    /// <summary>OxyPlot reads _{ and ^{ as markup, and XML cannot hold control characters.</summary>
    public static string Literal(string text) =>
        TableFormats.OneLine(text).Replace("_{", "_\u200B{").Replace("^{", "^\u200B{").Replace('\uFFFF', ' ');

    public static PlotModel Panel(string title, double bottomMargin = 40) =>
        new()
        {
            Subtitle = Literal(title.Length > 0 ? title : " "),
            SubtitleFontSize = 12,
            DefaultFont = Font,
            DefaultFontSize = 11,
            Culture = System.Globalization.CultureInfo.InvariantCulture,
            PlotAreaBorderColor = OxyColor.Parse("#bbbbbb"),
            PlotMargins = new OxyThickness(60, 0, 4, bottomMargin),
            Padding = new OxyThickness(4),
        };

    public static LinearAxis Axis(AxisPosition position, string title, double least, double most)
    {
        double room = most > least ? 0.06 * (most - least) : Math.Max(0.01, Math.Abs(most) / 10);
        return new LinearAxis
        {
            Position = position,
            Title = Literal(title),
            Minimum = least - room,
            Maximum = most + room,
            // OxyPlot's measure of the tick labels is a quarter short of what a browser draws.
            AxisTitleDistance = position == AxisPosition.Left ? 18 : 6,
            MinorTickSize = 0,
            MajorTickSize = 3,
            TicklineColor = Grey,
            IntervalLength = position == AxisPosition.Left ? 32 : 50,
            MajorGridlineStyle = position == AxisPosition.Left ? LineStyle.Solid : LineStyle.None,
            MajorGridlineColor = OxyColor.Parse("#eeeeee"),
            LabelFormatter = value => Numbers.Exact(Math.Round(value, 10)),
        };
    }

    public void Add(PlotModel panel, double x, double y, double width, double height) =>
        panels.Add((panel, new OxyRect(x, top + y, width, height)));

    public string ToSvg()
    {
        double height = panels.Max(panel => panel.Area.Bottom) + 4;
        using var stream = new MemoryStream();
        using (
            var context = new SvgRenderContext(
                stream,
                Width,
                height,
                isDocument: true,
                new PdfRenderContext(Width, height, OxyColors.White),
                OxyColors.White,
                useVerticalTextAlignmentWorkaround: false
            )
        )
        {
            foreach ((LineLook look, ScreenPoint at) in legend)
            {
                context.DrawLine(
                    [at, new ScreenPoint(at.X + 26, at.Y)],
                    look.Colour,
                    1.6,
                    EdgeRenderingMode.PreferGeometricAccuracy,
                    look.Dashes.GetDashArray(),
                    LineJoin.Round
                );
                context.DrawMarker(
                    new ScreenPoint(at.X + 13, at.Y),
                    look.Marker,
                    null,
                    3,
                    look.Colour,
                    look.Colour,
                    0,
                    EdgeRenderingMode.PreferGeometricAccuracy
                );
                context.DrawText(
                    new ScreenPoint(at.X + 31, at.Y),
                    Literal(look.Label),
                    OxyColors.Black,
                    Font,
                    12,
                    400,
                    0,
                    HorizontalAlignment.Left,
                    VerticalAlignment.Middle,
                    null
                );
            }
            foreach ((IPlotModel model, OxyRect area) in panels)
            {
                model.Update(updateData: true);
                model.Render(context, area);
            }
            context.Complete();
            context.Flush();
        }

        // Without a viewBox the image would be cropped, not scaled, on a narrow screen.
        string svg = Encoding.UTF8.GetString(stream.ToArray()).TrimStart('\uFEFF').ReplaceLineEndings("\n");
        return svg.Insert(
                svg.IndexOf("<svg ", StringComparison.Ordinal) + "<svg ".Length,
                $"viewBox=\"0 0 {Width} {Numbers.Exact(height)}\" "
            ) + "\n";
    }
}
