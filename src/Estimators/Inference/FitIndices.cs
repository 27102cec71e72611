using Sim.Estimators.Fits;
using Sim.Estimators.Losses;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>The fit indices of one solution.</summary>
internal sealed class FitIndices(SemModel model, LossOf loss, MisfitRule whole, IndexTerms indices)
    : IDerivedTerms<Solution>
{
    private readonly BaselineModel? baselineModel = indices.NeedsBaseline ? new(model.Source, loss) : null;
    private readonly MisfitRule rule = indices.NeedsScaling ? whole : whole with { Scaling = null };

    public IReadOnlyList<Term> Terms => indices.Terms;

    public void AddTo(Fit fit, Solution solution, Matrix? covariance, Workspace workspace)
    {
        // Akaike (1974); Schwarz (1978).
        int parameters = model.FreeCount - model.EqualityRank;
        indices.Offer(fit, ExtraTerms.Aic, 2 * solution.Minimum + 2 * parameters);
        indices.Offer(fit, ExtraTerms.Bic, 2 * solution.Minimum + Math.Log(solution.Cases) * parameters);

        // Without a saturated fit there is nothing to measure against.
        Misfit misfit = rule.Of(solution, workspace);
        if (double.IsNaN(misfit.Statistic))
        {
            return;
        }
        indices.Offer(fit, ExtraTerms.Srmr, IndexFormulas.Srmr(solution));

        Solution? baseline = baselineModel?.Beside(solution, workspace);
        Misfit? ofBaseline = baseline is null ? null : rule.Of(baseline, workspace);

        // The mean size of a group gives RMSEA its factor of the root of their number (Steiger, 1998).
        double cases = (double)solution.Cases / solution.Blocks.Count - (rule.LosesOneCase ? 1 : 0);
        indices.Set(fit, misfit, ofBaseline, cases);
        if (!indices.NeedsRobust)
        {
            return;
        }
        IncompleteData[] data = [.. solution.Blocks.Select(block => block.Statistics).OfType<IncompleteData>()];
        if (data.Length < solution.Blocks.Count)
        {
            indices.SetRobust(fit, misfit, ofBaseline, cases);
        }
        else if (CorrectedMisfit.For(data, isRobust: rule.Scaling is not null, workspace) is CorrectedMisfit corrected)
        {
            indices.SetRobust(fit, corrected.Of(solution), baseline is null ? null : corrected.Of(baseline), cases);
        }
    }
}
