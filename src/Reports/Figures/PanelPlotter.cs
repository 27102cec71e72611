using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using Sim.Models.Input;
using Sim.Reports.Tables;
using Sim.Simulation.Tables;

namespace Sim.Reports.Figures;

/// <summary>Plots the panels of one declared figure.</summary>
/// <param name="xTitle">The dimension along the horizontal axis.</param>
/// <param name="levels">Its levels, which stand at 0, 1 and so on.</param>
/// <param name="looks">The look of every line.</param>
/// <param name="drawn">The lines that have a point in some panel.</param>
/// <param name="width">Of a panel.</param>
internal sealed class PanelPlotter(string xTitle, Heading[] levels, LineLook[] looks, int[] drawn, int width)
{
    // The horizontal axis reaches a little beyond the first level and the last.
    private const double AxisStart = -0.3;
    private const double AxisEndFromCount = -0.7;

    private const double WidestDodge = 0.09;
    private const double RoomForDodging = 0.5;

    private const double SlantInDegrees = 30;
    private const double GapOfLabels = 6;

    /// <summary>What labels need under the axis, if they are too long to stand side by side and so are slanted.</summary>
    public double ExtraHeight { get; } = RoomForSlanting(levels, width);

    public PlotModel Plot(PanelValues panel, string yTitle, double least, double most)
    {
        PlotModel model = PlotStyle.Panel(PlotStyle.BottomMargin + ExtraHeight);
        model.Axes.Add(LevelAxis());
        model.Axes.Add(PlotStyle.Axis(AxisPosition.Left, yTitle, least, most));
        List<double> guides = [.. panel.Shown.Guides];
        if (panel.Band is [double low, double centre, double high])
        {
            model.Annotations.Add(Shading(low, high));
            guides.Add(centre);
        }
        foreach (double guide in guides)
        {
            model.Annotations.Add(PlotStyle.Guide(guide));
        }
        foreach (IGrouping<int, PanelPoint> line in panel.Points.GroupBy(point => point.Line))
        {
            AddLine(model, line, looks[line.Key], Dodge(line.Key));
        }
        if (panel.Points.Any(point => point.IsPartial))
        {
            // The file of a figure is read without the report's note.
            var corner = new DataPoint(AxisStart, least);
            model.Annotations.Add(Label($"{EntryNotes.PartialMark} partial average", corner));
        }
        return model;
    }

    private static double RoomForSlanting(Heading[] levels, int width)
    {
        double widest = levels.Max(level => new TextWidth().Of(level.Label, PlotStyle.FontSize));
        double forEach = (width - PlotStyle.LeftMargin - PlotStyle.RightMargin) / levels.Length;
        return widest + GapOfLabels <= forEach
            ? 0
            : Math.Ceiling(widest * Math.Sin(double.DegreesToRadians(SlantInDegrees)));
    }

    /// <summary>Above and to the right of a point.</summary>
    private static TextAnnotation Label(string text, DataPoint at) =>
        new()
        {
            Text = text,
            TextPosition = at,
            TextHorizontalAlignment = HorizontalAlignment.Left,
            TextVerticalAlignment = VerticalAlignment.Bottom,
            Offset = new ScreenVector(4, 2),
            Padding = new OxyThickness(0),
            StrokeThickness = 0,
            ClipByXAxis = false,
            ClipByYAxis = false,
        };

    private static RectangleAnnotation Shading(double low, double high) =>
        new()
        {
            MinimumY = Math.Min(low, high),
            MaximumY = Math.Max(low, high),
            Fill = OxyColor.Parse("#e4e4e4"),
            Layer = AnnotationLayer.BelowSeries,
        };

    private static void AddLine(PlotModel model, IEnumerable<PanelPoint> points, LineLook look, double dodge)
    {
        var path = new LineSeries
        {
            Color = look.Colour,
            StrokeThickness = LineLook.Thickness,
            LineStyle = look.Dashes,
        };
        var marks = new ScatterErrorSeries
        {
            MarkerType = look.Marker,
            MarkerSize = LineLook.MarkerSize,
            MarkerFill = look.Colour,
            ErrorBarColor = look.Colour,
            ErrorBarStopWidth = 0,
            MinimumErrorSize = 0,
        };
        foreach (PanelPoint point in points)
        {
            double x = point.Level + dodge;
            path.Points.Add(new DataPoint(x, point.Measured.Value));
            marks.Points.Add(new ScatterErrorPoint(x, point.Measured.Value, errorX: 0, errorY: point.HalfWidth));
            if (point.IsPartial)
            {
                model.Annotations.Add(Label(EntryNotes.PartialMark, new DataPoint(x, point.Measured.Value)));
            }
        }
        model.Series.Add(path);
        model.Series.Add(marks);
    }

    private LinearAxis LevelAxis()
    {
        LinearAxis axis = PlotStyle.Axis(AxisPosition.Bottom, xTitle, AxisStart, levels.Length + AxisEndFromCount);
        axis.MajorStep = 1;
        axis.Angle = ExtraHeight > 0 ? -SlantInDegrees : 0;
        axis.LabelFormatter = LabelAt;
        return axis;
    }

    private string LabelAt(double x)
    {
        Heading? level = levels.ElementAtOrDefault((int)Math.Round(x));
        return PlotStyle.Literal(level?.Label ?? "");
    }

    /// <summary>Each line is moved a little sideways, so that the bars do not hide one another.</summary>
    private double Dodge(int line)
    {
        double middle = (drawn.Length - 1) / 2.0;
        double spacing = Math.Min(WidestDodge, RoomForDodging / drawn.Length);
        return (drawn.IndexOf(line) - middle) * spacing;
    }
}
