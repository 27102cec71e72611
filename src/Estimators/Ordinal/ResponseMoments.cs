using Sim.Estimators.Fits;
using Sim.Estimators.Statistics;
using Sim.Models.Data;

namespace Sim.Estimators.Ordinal;

/// <summary>
/// Thresholds, and the moments of numeric variables and of the standard normal responses behind ordered ones.
/// </summary>
/// <param name="Moments">With the thresholds.</param>
/// <param name="Cases">Those with any value.</param>
/// <param name="Ordered">The positions of the ordered variables.</param>
internal sealed record ResponseMoments(Moments Moments, int Cases, int[] Ordered) : IStatistics
{
    /// <summary>Gamma / (N - 1), as in lavaan.</summary>
    public SamplingCovariance? SamplingCovariance { get; init; }

    /// <summary>The thresholds with their standard errors, where the moments omit them.</summary>
    public IReadOnlyList<Estimate> OmittedThresholds { get; init; } = [];

    /// <summary>
    /// The positions of the thresholds that went with empty categories. Their statistics only hold their places.
    /// </summary>
    public IReadOnlyList<int> AbsentThresholds { get; init; } = [];

    public Outcome Outcome { get; init; }

    public bool LosesOneCase => true;

    public int PackedLength => Moments.PackedLength(Moments.Size) + Moments.Thresholds.Columns;

    /// <summary>Where the packed moments hold the responses' means and variances, which are no statistics.</summary>
    public IEnumerable<int> Constants => Ordered.Concat(Ordered.Select(j => Moments.PositionOf(j, j, Moments.Size)));
}
