using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Losses;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Solutions;

/// <summary>The one engine behind every linear model: it minimises a sum of losses over the free parameters.</summary>
internal sealed class Search(SemModel model, FitRules rules, Workspace workspace)
{
    private readonly Matrix point = workspace.Matrix(1, model.FreeCount);

    private Span<double> Free => point.Row(0);

    /// <summary>
    /// The normal likelihood of the moments is the cheapest loss, and its minimum lies close to that of any other. So
    /// another loss starts from there, and from the usual starting values only if either search fails.
    /// </summary>
    public Attempt<Solution> Minimize(ILoss[] losses)
    {
        var objective = new Objective(model, losses, rules, workspace);
        bool isCheap = Array.TrueForAll(losses, loss => loss is NormalLikelihood);
        SearchEnd end = !isCheap && TryByWayOfMoments(objective) ? SearchEnd.Converged : FromStartValues(objective);
        Solution? solution = end == SearchEnd.Converged ? new Solution(objective, workspace) : null;
        bool hasMoved = solution is null && end != SearchEnd.BadStart;
        return new(solution, Outcome.Of(end), hasMoved ? Free.ToArray() : null);
    }

    private bool TryByWayOfMoments(Objective objective)
    {
        using Workspace.Mark scope = workspace.Scope();
        ILoss[] likelihoods = [.. objective.Blocks.Select(block => new NormalLikelihood(block.Statistics, workspace))];
        return FromStartValues(new Objective(model, likelihoods, rules, workspace)) == SearchEnd.Converged
            && Descend(objective, startsNear: true) == SearchEnd.Converged;
    }

    private SearchEnd FromStartValues(Objective objective)
    {
        SearchEnd end = SearchEnd.BadStart;
        for (int attempt = 0; attempt < StartValues.Attempts && end == SearchEnd.BadStart; attempt++)
        {
            SetStartValues(objective, attempt);
            end = Descend(objective, startsNear: false);
        }
        return end;
    }

    /// <summary>The mean of the blocks' own, weighted by their cases.</summary>
    private void SetStartValues(Objective objective, int attempt)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix own = workspace.Matrix(1, model.FreeCount);
        point.Clear();
        foreach (LossBlock block in objective.Blocks)
        {
            StartValues.Fill(model, block.Statistics.Moments, attempt, own.Row(0), workspace);
            Vectors.AddScaled(point, (double)block.Statistics.Cases / objective.Cases, own);
        }
    }

    /// <summary>Leaves the objective and its derivatives at the last point, with the factors' signs aligned.</summary>
    private SearchEnd Descend(Objective objective, bool startsNear)
    {
        SearchEnd end = Newton.Minimize(objective, Free, workspace, startsNear);
        if (end == SearchEnd.Converged && SignAlignment.TryAlign(model, rules, Free, workspace))
        {
            using Workspace.Mark scope = workspace.Scope();
            objective.MoveTo(Free);
            objective.Gradient(workspace.Doubles(model.FreeCount));
        }
        return end;
    }
}
