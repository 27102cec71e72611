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

    public bool FindsAmongItems(Condition condition, int replications) =>
        Finds(condition, replications, sample => sample.Items);

    public bool FindsAmongScores(Condition condition, int replications) =>
        Finds(condition, replications, sample => sample.Scores);

    /// <summary>Where even half of the cases tell every covariance in the first few, the rest are not drawn.</summary>
    private bool Finds(Condition condition, int replications, Func<Sample, Matrix> dataOf) =>
        condition.Missingness.Count > 0
        && FindsInAny(condition, Screened, sample => dataOf(sample).Slice(0, condition.Cases / 2))
        && FindsInAny(condition, replications, dataOf);

    private bool FindsInAny(Condition condition, int replications, Func<Sample, Matrix> dataOf)
    {
        for (int replication = 1; replication <= replications; replication++)
        {
            using Workspace.Mark keptScope = kept.Scope();
            using Workspace.Mark scratchScope = scratch.Scope();
            Sample sample = condition.Draw(replication, kept, scratch);
            if (Coverage.UnknownPairs(dataOf(sample)).Count > 0)
            {
                return true;
            }
        }
        return false;
    }
}
