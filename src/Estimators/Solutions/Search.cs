using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Losses;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Solutions;

/// <summary>
/// The one engine behind every linear model: it minimises a sum of losses over the free parameters. Where the first
/// search leaves a doubt it tries further starts, and keeps the lowest minimum.
/// </summary>
internal sealed class Search(SemModel model, FitRules rules, Workspace workspace)
{
    /// <summary>Two minima that differ by less than this are one.</summary>
    private const double SameWithin = 1e-6;

    /// <summary>Most further searches that take longer are heading for infinity.</summary>
    private const int IterationsToImprove = 50;
    private const int IterationsToRescue = 100;

    private readonly Descent descent = new(model, rules, workspace);

    /// <summary>The minima of the moments' likelihood from which the loss itself has been searched.</summary>
    private readonly List<double> followed = [];

    /// <summary>The solution of similar data. The minimum nearest to it is taken without doubt.</summary>
    public double[]? Start { get; init; }

    private static Outcome LocalMinimum =>
        new(Problems.Improper, "the fit is better still where estimates grow without bound");

    public Attempt<Solution> Minimize(ILoss[] losses)
    {
        var objective = new Objective(model, losses, rules, workspace);
        if (Start is not null && !model.Shape.IsSaturatedRegression)
        {
            Start.CopyTo(descent.Free);
            if (descent.Run(objective, startsNear: false) == SearchEnd.Converged)
            {
                return AttemptAt(objective, SearchEnd.Converged);
            }
        }
        SearchEnd end = FirstSearch(objective);
        Attempt<Solution> first = AttemptAt(objective, end);

        // Diverged is the rule of stop_above, which ends the fit.
        bool isFinal = end == SearchEnd.Diverged || model.Shape.IsSaturatedRegression;
        int starts = isFinal ? 0 : Doubt.FurtherStarts(first.Solution);
        return starts == 0 ? first : BestOfFurtherStarts(objective, end, starts);
    }

    /// <summary>
    /// The normal likelihood of the moments is the cheapest loss, and its minimum lies close to that of any other. So
    /// another loss starts from there, and from the usual starting values only if either search fails.
    /// </summary>
    private SearchEnd FirstSearch(Objective objective)
    {
        if (!objective.NeedsNoGuide)
        {
            using Workspace.Mark scope = workspace.Scope();
            Objective moments = LikelihoodOfMoments(objective);
            if (FromStartValues(moments) == SearchEnd.Converged)
            {
                followed.Add(moments.Value);
                if (descent.Run(objective, startsNear: true) == SearchEnd.Converged)
                {
                    return SearchEnd.Converged;
                }
            }
        }
        return FromStartValues(objective);
    }

    private SearchEnd FromStartValues(Objective objective)
    {
        SearchEnd end = SearchEnd.BadStart;
        for (int attempt = 0; attempt < StartValues.Attempts && end == SearchEnd.BadStart; attempt++)
        {
            descent.SetStartValues(objective, attempt);
            end = descent.Run(objective, startsNear: false);
        }
        return end;
    }

    private Attempt<Solution> BestOfFurtherStarts(Objective objective, SearchEnd firstEnd, int starts)
    {
        Span<double> best = workspace.Doubles(model.FreeCount);
        descent.Free.CopyTo(best);
        SearchEnd bestEnd = firstEnd;
        double minimum = firstEnd == SearchEnd.Converged ? objective.Value : double.PositiveInfinity;
        double lowestFailure = IsUnfinished(firstEnd) ? objective.Value : double.PositiveInfinity;
        Objective moments = objective.NeedsNoGuide ? objective : LikelihoodOfMoments(objective);
        for (int start = 0; start < starts; start++)
        {
            SearchEnd? end = FurtherSearch(objective, moments, start, hasSolution: bestEnd == SearchEnd.Converged);
            if (end == SearchEnd.Converged && objective.Value < minimum - SameWithin)
            {
                minimum = objective.Value;
                bestEnd = SearchEnd.Converged;
                descent.Free.CopyTo(best);
            }
            else if (IsUnfinished(end))
            {
                lowestFailure = Math.Min(lowestFailure, objective.Value);
            }

            // A failure is mended once a minimum lies below where the failed searches stopped.
            if (minimum < lowestFailure && start + 1 >= Doubt.FewestStarts)
            {
                break;
            }
        }
        best.CopyTo(descent.Free);
        if (bestEnd != SearchEnd.Converged)
        {
            return AttemptAt(objective, bestEnd);
        }

        // Where the saturated likelihood has no maximum, a fit that is better still may be a spike at a singular
        // matrix.
        bool isBeaten = lowestFailure < minimum - SameWithin && double.IsFinite(objective.SaturatedValue());
        descent.MoveToFree(objective);
        return new(new Solution(objective, workspace), isBeaten ? LocalMinimum : Outcome.Ok);
    }

    /// <summary>Null if the start leads to nothing new.</summary>
    private SearchEnd? FurtherSearch(Objective objective, Objective moments, int start, bool hasSolution)
    {
        int attempt = StartValues.Attempts + start;
        int iterations = hasSolution ? IterationsToImprove : IterationsToRescue;
        descent.SetStartValues(objective, attempt);
        SearchEnd end = descent.Run(moments, startsNear: false, iterations);
        if (objective.NeedsNoGuide)
        {
            return end;
        }
        if (end == SearchEnd.Converged && !followed.Exists(value => Math.Abs(value - moments.Value) < SameWithin))
        {
            followed.Add(moments.Value);
            return descent.Run(objective, startsNear: true, iterations);
        }

        // The loss itself is dear. It is searched from a start only where the moments have proved a poor guide.
        bool isPoorGuide = !hasSolution || double.IsNaN(objective.SaturatedValue());
        if (!isPoorGuide || start >= Doubt.FewestStarts)
        {
            return null;
        }
        descent.SetStartValues(objective, attempt);
        return descent.Run(objective, startsNear: false, iterations);
    }

    /// <summary>Under restrictions, an unfinished search may owe its value to breaking them.</summary>
    private bool IsUnfinished(SearchEnd? end) =>
        end is SearchEnd.IterationLimit or SearchEnd.NoDescent && model.Restrictions.Length == 0;

    private Objective LikelihoodOfMoments(Objective objective)
    {
        ILoss[] likelihoods = [.. objective.Blocks.Select(block => new NormalLikelihood(block.Statistics, workspace))];
        return new Objective(model, likelihoods, rules, workspace);
    }

    private Attempt<Solution> AttemptAt(Objective objective, SearchEnd end)
    {
        Solution? solution = end == SearchEnd.Converged ? new Solution(objective, workspace) : null;
        bool hasMoved = solution is null && end != SearchEnd.BadStart;
        return new(solution, Outcome.Of(end), hasMoved ? descent.Free.ToArray() : null);
    }
}
