using MathNet.Numerics;
using Sim.Estimators.Fits;
using Sim.Numerics;

namespace Sim.Simulation.Measures;

/// <summary>95% intervals and Wald tests of one estimate: its own limits if it has them, else from t or the normal.</summary>
internal static class Intervals
{
    public static bool Exists(in Estimate estimate) => !double.IsNaN(estimate.Se) || !double.IsNaN(estimate.Lower);

    public static bool Holds(in Estimate estimate, double value, bool normal) =>
        !double.IsNaN(estimate.Lower)
            ? estimate.Lower <= value && value <= estimate.Upper
            : Math.Abs(estimate.Value - value) <= Gaussian.Critical * estimate.Se
                || (!normal && !double.IsNaN(estimate.Df) && PValue(estimate, value) >= 0.05);

    public static double PValue(in Estimate estimate, double value = 0)
    {
        double z = (estimate.Value - value) / estimate.Se,
            df = estimate.Df;
        return double.IsNaN(z) ? z
            : df > 0 ? SpecialFunctions.BetaRegularized(df / 2, 0.5, df / (df + z * z))
            : 2 * Gaussian.Cdf(-Math.Abs(z));
    }

    public static (double Lower, double Upper) Limits(in Estimate estimate)
    {
        double half = estimate.Se * Gaussian.CriticalT(estimate.Df);
        return double.IsNaN(estimate.Lower)
            ? (estimate.Value - half, estimate.Value + half)
            : (estimate.Lower, estimate.Upper);
    }
}
