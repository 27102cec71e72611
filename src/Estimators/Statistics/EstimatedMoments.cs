using Sim.Estimators.Fits;
using Sim.Models.Data;

namespace Sim.Estimators.Statistics;

/// <summary>Moments from an earlier stage of estimation, which also says how precise they are.</summary>
internal sealed record EstimatedMoments(
    Moments Moments,
    int Cases,
    SamplingCovariance? SamplingCovariance,
    Outcome Outcome
) : IStatistics
{
    public bool LosesOneCase { get; init; }
}
