using Sim.Simulation.Tables;

namespace Sim.Reports.Figures;

/// <summary>The numbers of one panel of a declared figure.</summary>
/// <param name="Title">The levels that it stands for.</param>
/// <param name="Shown">Its measure.</param>
/// <param name="Points">The values that have results.</param>
/// <param name="Band">Empty, or the lower edge, the centre and the upper edge of the shaded band.</param>
internal sealed record PanelValues(string Title, Shown Shown, IReadOnlyList<PanelPoint> Points, double[] Band)
{
    public bool IsEmpty => Points.Count == 0;

    /// <summary>The values that its vertical axis must reach.</summary>
    public IEnumerable<double> Extent =>
        [
            .. Points.Select(point => point.Measured.Value - point.HalfWidth),
            .. Points.Select(point => point.Measured.Value + point.HalfWidth),
            .. Shown.Guides,
            .. Band,
        ];
}
