using Sim.Estimators.Fits;
using Sim.Estimators.Solutions;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary><c>chisq.scaled</c>, with its p-value and its scaling factor.</summary>
internal sealed class ScaledTest(MisfitRule rule) : IDerivedTerms<Solution>
{
    public static Term Factor { get; } = Term.Named("chisq.scaling.factor");

    /// <summary>Without <c>df</c>, which is no reason to compute the scaling.</summary>
    public static IReadOnlyList<Term> All { get; } = [ChiSquareTerms.Scaled.Statistic, Term.ScaledPValue, Factor];

    public IReadOnlyList<Term> Terms => All;

    public static void Set(Fit fit, Misfit misfit)
    {
        ChiSquareTerms.Scaled.Set(fit, misfit.Scaled, misfit.Df);
        fit[Factor] = new Estimate(misfit.Scaling?.Divisor(misfit.Df) ?? double.NaN);
    }

    public void AddTo(Fit fit, Solution solution, Matrix? covariance, Workspace workspace) =>
        Set(fit, rule.Of(solution, workspace));
}
