using OxyPlot;
using Sim.Models.Input;

namespace Sim.Reports.Figures;

/// <summary>How one line of a figure looks. Colour is never the only difference.</summary>
internal sealed record LineLook(string Label, OxyColor Colour, MarkerType Marker, LineStyle Dashes)
{
    public const double Thickness = 1.6;
    public const double MarkerSize = 3;

    /// <summary>Places in the palette.</summary>
    public const int Vermilion = 1;
    public const int SkyBlue = 6;

    /// <summary>
    /// The palette of Okabe and Ito (2008), which colour-blind readers can tell apart, without its faint yellow.
    /// </summary>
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

    private static readonly LineStyle[] Patterns =
    [
        LineStyle.Solid,
        LineStyle.Dash,
        LineStyle.Dot,
        LineStyle.DashDot,
        LineStyle.LongDash,
        LineStyle.DashDotDot,
        LineStyle.LongDashDot,
        LineStyle.DashDashDot,
        LineStyle.LongDashDotDot,
    ];

    public static int Colours => Palette.Length;

    /// <summary>The first 36 lines differ without their colours.</summary>
    public static LineLook Of(string label, int position, int colour) =>
        new(
            label,
            OxyColor.Parse(Palette[colour % Palette.Length]),
            Markers[position % Markers.Length],
            Patterns[position % Patterns.Length]
        );

    public static LineLook OfMethod(string method, IReadOnlyList<string> ofStudy) =>
        Of(method, Math.Max(0, ofStudy.IndexOf(method)), MethodColours.Of(method, ofStudy));

    public LineLook WithoutMarker() => this with { Marker = MarkerType.None };
}
