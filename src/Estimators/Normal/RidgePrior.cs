namespace Sim.Estimators.Normal;

/// <summary>
/// The ridge prior of Schafer (1997, section 5.2.3), as so many more cases whose variables have the observed variances
/// and do not correlate. They say nothing of the means.
/// </summary>
internal static class RidgePrior
{
    /// <summary>Chosen by the rule in configs/examples/ridge-strength.yaml.</summary>
    private const double CasesForEachVariable = 0.25;

    public static double UsualCases(int variables) => CasesForEachVariable * variables;
}
