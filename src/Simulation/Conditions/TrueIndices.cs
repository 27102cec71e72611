using Sim.Estimators.Fits;
using Sim.Estimators.Inference;
using Sim.Estimators.Losses;
using Sim.Estimators.Solutions;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Simulation.Conditions;

/// <summary>
/// The fit indices of a population: their formulas with the discrepancy of maximum likelihood, and nothing taken off for
/// sampling. The plain, scaled and robust versions all get these.
/// </summary>
internal static class TrueIndices
{
    /// <summary>What the search leaves of a perfect fit, in a statistic and in SRMR.</summary>
    private const double NegligibleStatistic = 1e-5;

    private const double NegligibleSrmr = 1e-7;

    public static IEnumerable<(Term Term, double Value)> Of(Solution solution, Workspace workspace)
    {
        Discrepancy model = DiscrepancyOf(solution);
        Discrepancy baseline = DiscrepancyOf(
            new BaselineModel(solution.Model.Source, Likelihood.Of).Beside(solution, workspace)
        );
        foreach (IndexNames names in (IndexNames[])[ExtraTerms.Plain, ExtraTerms.Scaled, ExtraTerms.Robust])
        {
            yield return (names.Cfi, IndexFormulas.Cfi(model, baseline));
            yield return (names.Tli, IndexFormulas.Tli(model, baseline));
            yield return (names.Rmsea, IndexFormulas.Rmsea(model, (double)solution.Cases / solution.Blocks.Count));
        }
        double srmr = IndexFormulas.Srmr(solution);
        yield return (ExtraTerms.Srmr, srmr < NegligibleSrmr ? 0 : srmr);
    }

    private static Discrepancy DiscrepancyOf(Solution? solution)
    {
        double statistic = solution is null ? double.NaN : LikelihoodRatioTest.Of(solution);
        return new Discrepancy(statistic < NegligibleStatistic ? 0 : statistic, solution?.Df ?? 0, Expected: 0);
    }
}
