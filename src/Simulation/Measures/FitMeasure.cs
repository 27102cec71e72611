using Sim.Estimators.Fits;

namespace Sim.Simulation.Measures;

/// <summary>What a measure of whole fits can see of one replication.</summary>
/// <param name="Outcome">Its problems.</param>
/// <param name="IsUsable">By the study's rule.</param>
/// <param name="Rejects">Its test of fit; null if it has none, or if the replication is not among those used.</param>
internal readonly record struct FitView(Outcome Outcome, bool IsUsable, bool? Rejects);

/// <summary>A count or share of replications. The test gives null for a replication that is left out.</summary>
internal sealed record FitMeasure(string Id, string Help, bool IsCount, Func<FitView, bool?> Test)
{
    public Formula Compute => (in sums, _, _) => CountOrShare(sums);

    /// <summary>A replication that passes the test enters the sums as an error of 1, and one that fails as 0.</summary>
    private Measured CountOrShare(in Sums sums)
    {
        Measured share = Measured.Share(sums.Errors.Sum, sums.Errors.Count);
        return share * (IsCount ? sums.Errors.Count : 1);
    }
}
