using Sim.Estimators.Analyses;
using Sim.Estimators.Normal;
using Sim.Numerics;

namespace Sim.Simulation.Conditions;

/// <summary>Draws a cell's data again, to find whether some replication cannot tell a covariance.</summary>
internal sealed class CoverageSearch
{
    private const int Screened = 3;

    private readonly Workspace kept = new();
    private readonly Workspace scratch = new();

    /// <summary>Where even half of the cases tell every covariance in the first few, the rest are not drawn.</summary>
    public bool FindsUnknownPair(Condition condition, int replications) =>
        condition.Missingness.Count > 0
        && FindsIn(condition, Screened, condition.Cases / 2)
        && FindsIn(condition, replications, condition.Cases);

    private bool FindsIn(Condition condition, int replications, int cases)
    {
        for (int replication = 1; replication <= replications; replication++)
        {
            using Workspace.Mark keptScope = kept.Scope();
            using Workspace.Mark scratchScope = scratch.Scope();
            Sample sample = condition.Draw(replication, kept, scratch);
            bool HasUnknownPair(Matrix data) => Coverage.UnknownPairs(data.Slice(0, cases)).Count > 0;
            if (HasUnknownPair(sample.Items) || (condition.Analysis.Model is not null && HasUnknownPair(sample.Scores)))
            {
                return true;
            }
        }
        return false;
    }
}
