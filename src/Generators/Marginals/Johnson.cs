using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Sim.Generators.Marginals;

/// <summary>
/// Johnson's (1949) curves, which have every possible skewness and kurtosis: the logistic of a normal score below the
/// lognormal's kurtosis, and its hyperbolic sine above.
/// </summary>
internal static class Johnson
{
    private const double Tolerance = 1e-10;
    private const int MostIterations = 200;
    private const double LeastSlope = 1e-3;

    /// <summary>
    /// A steeper logistic falls between the points of the quadrature, and a steeper sine outside them.
    /// </summary>
    private const double SteepestLogistic = 150;
    private const double SteepestSine = 1.6;

    /// <summary>The relative distance within which a shape is taken for the lognormal's.</summary>
    private const double Near = 1e-4;

    /// <summary>Null at and very near the least possible kurtosis, which only two values have.</summary>
    public static Marginal? Of(double skewness, double kurtosis)
    {
        if (!(kurtosis > skewness * skewness - 2))
        {
            return null;
        }

        if (skewness < 0)
        {
            return Of(-skewness, kurtosis) is Marginal mirrored ? new SmoothMarginal(z => -mirrored.ValueAt(-z)) : null;
        }

        // The lognormal with this skewness has (w - 1) (w + 2)^2 = skewness^2, for w = exp(slope^2).
        double w = 2 * Math.Cosh(Math.Acosh(1 + skewness * skewness / 2) / 3) - 1;
        double ofLognormal = Math.Sqrt(Math.Log(w));
        double excess = kurtosis - (w * w * (w * w + 2 * w + 3) - 6);
        if (Math.Abs(excess) < Near * (3 + kurtosis))
        {
            return skewness == 0 ? Marginal.Normal : new SmoothMarginal(z => Math.Exp(ofLognormal * z));
        }

        Marginal Curve(double slope, double shift) =>
            new SmoothMarginal(z =>
                excess < 0 ? SpecialFunctions.Logistic(slope * z - shift) : Math.Sinh(slope * z + shift)
            );
        Marginal WithSkewness(double slope)
        {
            // This far out, either curve is a lognormal or has all of its skewness.
            double farthest = 8 * slope + 25;
            double? shift = skewness == 0 ? 0 : Root(own => Curve(slope, own).Shape.Skewness - skewness, 0, farthest);
            return Curve(slope, shift ?? farthest);
        }

        double least = Math.Max(LeastSlope, ofLognormal);
        double most = excess < 0 ? SteepestLogistic : SteepestSine;
        double? logSlope = Root(
            log => WithSkewness(Math.Exp(log)).Shape.Kurtosis - kurtosis,
            Math.Log(least),
            Math.Log(most)
        );
        return logSlope is double found ? WithSkewness(Math.Exp(found)) : null;
    }

    private static double? Root(Func<double, double> gap, double low, double high) =>
        Brent.TryFindRoot(gap, low, high, Tolerance, MostIterations, out double root) ? root : null;
}
