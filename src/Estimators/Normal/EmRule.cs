namespace Sim.Estimators.Normal;

/// <summary>When EM stops.</summary>
/// <param name="Tolerance">It has converged when no mean or covariance moves by this much.</param>
/// <param name="Iterations">The most steps.</param>
/// <param name="RawUnits">
/// Changes and eigenvalues are in the data's units, as in lavaan, and not in observed standard deviations.
/// </param>
internal sealed record EmRule(double Tolerance = EmRule.UsualTolerance, int Iterations = 10_000, bool RawUnits = false)
{
    private const double UsualTolerance = 1e-8;

    /// <summary>Whether the gradient of the likelihood is negligible once the rule is met.</summary>
    public bool IsTight => Tolerance <= UsualTolerance && !RawUnits;
}
