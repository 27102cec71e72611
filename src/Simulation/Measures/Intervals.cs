using MathNet.Numerics;
using Sim.Estimators.Fits;
using Sim.Numerics;

namespace Sim.Simulation.Measures;

/// <summary>Intervals and Wald tests of one estimate: its own limits if it has them, else from t or the normal.</summary>
internal static class Intervals
{
    /// <summary>1 less a level, without the error of binary fractions.</summary>
    public static double Complement(double level) => Math.Round(1 - level, 12);

    /// <summary>One limit without the other is no interval, and the standard error does not stand in for it.</summary>
    public static bool Exists(in Estimate estimate) =>
        double.IsNaN(estimate.Lower) && double.IsNaN(estimate.Upper)
            ? !double.IsNaN(estimate.Se)
            : HasOwnLimits(estimate);

    public static bool HasOwnLimits(in Estimate estimate) =>
        !double.IsNaN(estimate.Lower) && !double.IsNaN(estimate.Upper);

    public static bool Holds(in Estimate estimate, double value, double confidence, bool normal)
    {
        if (HasOwnLimits(estimate))
        {
            return estimate.Lower <= value && value <= estimate.Upper;
        }

        // The t interval contains the normal one, so the costly t distribution is needed only outside it.
        if (Math.Abs(estimate.Value - value) <= Gaussian.CriticalAt(confidence) * estimate.Se)
        {
            return true;
        }
        return !normal && !double.IsNaN(estimate.Df) && PValue(estimate, value) >= Complement(confidence);
    }

    public static double PValue(in Estimate estimate, double value = 0)
    {
        double z = (estimate.Value - value) / estimate.Se;
        if (double.IsNaN(z))
        {
            return z;
        }
        double df = estimate.Df;
        return df > 0
            ? SpecialFunctions.BetaRegularized(df / 2, 0.5, df / (df + z * z))
            : 2 * Gaussian.Cdf(-Math.Abs(z));
    }

    public static (double Lower, double Upper) Limits(in Estimate estimate, double confidence)
    {
        double halfWidth = estimate.Se * Gaussian.CriticalT(estimate.Df, confidence);
        return HasOwnLimits(estimate)
            ? (estimate.Lower, estimate.Upper)
            : (estimate.Value - halfWidth, estimate.Value + halfWidth);
    }
}
