namespace Sim.Estimators.Solutions;

/// <summary>The signs that a search has missed the lowest minimum, and how many further starts each is worth.</summary>
internal static class Doubt
{
    public const int FewestStarts = 3;

    private const int AfterFailure = 12;

    /// <summary>No minimum is lower than that of the saturated model.</summary>
    private const double PerfectFit = 1e-6;

    /// <summary>A fit is poor if its RMSEA is above this, and its chi-square too large for chance.</summary>
    private const double PoorRmsea = 0.1;

    /// <summary>In standard deviations of the chi-square distribution.</summary>
    private const double BeyondChance = 3;

    /// <param name="solution">That of the first search; null if it failed.</param>
    public static int FurtherStarts(Solution? solution)
    {
        if (solution is null)
        {
            return AfterFailure;
        }
        double chiSquare = 2 * (solution.Minimum - solution.SaturatedValue());
        if (chiSquare < PerfectFit)
        {
            return 0;
        }
        int df = solution.Df;
        double allowed = df + Math.Max(BeyondChance * Math.Sqrt(2 * df), PoorRmsea * PoorRmsea * df * solution.Cases);

        // Without a saturated fit the chi-square is NaN, and nothing says that the fit is good.
        bool fitsWell = chiSquare <= allowed;
        return fitsWell && solution.Admissibility().IsOk ? 0 : FewestStarts;
    }
}
