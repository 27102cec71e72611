using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Statistics;

/// <summary>
/// Cases by their patterns of missing values. A model that restricts the moments can have a maximum where the saturated
/// one has none, so a failure of EM is not in itself one of these statistics.
/// </summary>
internal sealed class IncompleteData : IStatistics
{
    private const double VarianceInflation = 1.05;

    public IncompleteData(SaturatedFit saturated, Workspace workspace)
    {
        Saturated = saturated;
        (Moments estimates, Outcome em) = saturated.Estimates;
        Moments = em.IsOk ? estimates : AwayFromSingularity(estimates, workspace);
    }

    public SaturatedFit Saturated { get; }

    /// <summary>The EM estimates. If EM failed, they serve only for starting values.</summary>
    public Moments Moments { get; }

    public int Cases => Saturated.Step.Data.Cases;

    public IReadOnlyList<UnknownPair> UnknownPairs => Saturated.UnknownPairs;

    private static Moments AwayFromSingularity(Moments moments, Workspace workspace)
    {
        Matrix covariance = workspace.Copy(moments.Covariance);
        for (int j = 0; j < moments.Size; j++)
        {
            covariance[j, j] *= VarianceInflation;
        }
        return moments with { Covariance = covariance };
    }
}
