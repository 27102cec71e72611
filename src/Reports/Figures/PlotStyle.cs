using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using Sim.Models.Input;
using Sim.Reports.Formats;

namespace Sim.Reports.Figures;

/// <summary>The panels, axes and reference lines that all figures share.</summary>
internal static class PlotStyle
{
    public const string Font = "Helvetica, Arial, sans-serif";

    public const double FontSize = 11;
    public const double LeftMargin = 64;
    public const double RightMargin = 10;
    public const double BottomMargin = 40;

    /// <summary>A space of no width.</summary>
    public const string MarkupBreak = "\u200B";

    private const double Padding = 4;

    /// <summary>The share of an axis's range that is left free at each end.</summary>
    private const double AxisPadding = 0.06;
    private const double LeastPaddingOfOneValue = 0.01;
    private const int MostTickDigits = 10;

    public static OxyColor Grey { get; } = OxyColor.Parse("#666666");

    /// <summary>OxyPlot reads _{ and ^{ as markup, and XML cannot hold control characters.</summary>
    public static string Literal(string text) =>
        UserText
            .OneLine(text)
            .Replace("_{", $"_{MarkupBreak}{{")
            .Replace("^{", $"^{MarkupBreak}{{")
            .Replace('\uFFFF', ' ');

    public static PlotModel Panel(double bottomMargin = BottomMargin) =>
        new()
        {
            DefaultFont = Font,
            DefaultFontSize = FontSize,
            Culture = CultureInfo.InvariantCulture,
            PlotAreaBorderColor = OxyColor.Parse("#bbbbbb"),
            PlotMargins = new OxyThickness(LeftMargin - Padding, top: 0, RightMargin - Padding, bottom: bottomMargin),
            Padding = new OxyThickness(Padding),
        };

    public static LinearAxis Axis(AxisPosition position, string title, double least, double most)
    {
        bool isVertical = position == AxisPosition.Left;
        double padding =
            most > least ? AxisPadding * (most - least) : Math.Max(LeastPaddingOfOneValue, Math.Abs(most) / 10);
        return new LinearAxis
        {
            Position = position,
            Title = Literal(title),
            Minimum = least - padding,
            Maximum = most + padding,
            AxisTitleDistance = 6,
            ClipTitle = false,
            MinorTickSize = 0,
            MajorTickSize = 3,
            TicklineColor = Grey,
            IntervalLength = isVertical ? 32 : 50,
            MajorGridlineStyle = isVertical ? LineStyle.Solid : LineStyle.None,
            MajorGridlineColor = OxyColor.Parse("#eeeeee"),
            LabelFormatter = value => Numbers.Exact(Math.Round(value, MostTickDigits)),
        };
    }

    /// <summary>A dashed horizontal line.</summary>
    public static LineAnnotation Guide(double y, AnnotationLayer layer = AnnotationLayer.BelowSeries) =>
        new()
        {
            Type = LineAnnotationType.Horizontal,
            Y = y,
            Color = Grey,
            LineStyle = LineStyle.Dash,
            Layer = layer,
        };
}
