using MathNet.Numerics.RootFinding;

namespace Sim.Generators.Marginals;

/// <summary>The cubic of a normal score that has a given skewness and kurtosis (Fleishman, 1978).</summary>
internal static class Fleishman
{
    private const double CubicTolerance = 1e-12;
    private const int MostIterations = 200;

    /// <summary>Null where no cubic has the shape.</summary>
    public static Marginal? Of(double skewness, double kurtosis) =>
        Cubic(skewness, kurtosis) switch
        {
            null => null,
            (_, 0, 0) => Marginal.Normal,
            (double b, double c, double d) => new SmoothMarginal(z => ((d * z + c) * z + b) * z - c),
        };

    /// <summary>Null only for a shape that is impossible.</summary>
    public static Marginal? OrJohnson(double skewness, double kurtosis) =>
        Of(skewness, kurtosis) ?? Johnson.Of(skewness, kurtosis);

    /// <summary>
    /// Follows the solution from the normal distribution to the wanted shape, so it is the one nearest to normal.
    /// </summary>
    public static (double B, double C, double D)? Cubic(double skewness, double kurtosis)
    {
        const int steps = 20;
        double[] root = [1, 0, 0];
        for (int step = 1; step <= steps; step++)
        {
            // The kurtosis leads, which keeps the path inside the attainable region.
            double share = (double)step / steps;
            double[] Gaps(double[] cubic) => MomentGaps(cubic, share * skewness, share * kurtosis);
            bool needsSearch = Gaps(root).Max(Math.Abs) > CubicTolerance;
            if (needsSearch && !Broyden.TryFindRoot(Gaps, root, CubicTolerance, MostIterations, out root))
            {
                return null;
            }
        }
        return (root[0], root[1], root[2]);
    }

    /// <summary>Fleishman's equations: how far a cubic is from variance 1 and the wanted shape.</summary>
    private static double[] MomentGaps(double[] cubic, double wantedSkewness, double wantedKurtosis)
    {
        double b = cubic[0];
        double c = cubic[1];
        double d = cubic[2];
        double variance = b * b + 6 * b * d + 2 * c * c + 15 * d * d;
        double skewness = 2 * c * (b * b + 24 * b * d + 105 * d * d + 2);
        double squareTerm = c * c * (1 + b * b + 28 * b * d);
        double cubeTerm = d * d * (12 + 48 * b * d + 141 * c * c + 225 * d * d);
        double kurtosis = 24 * (b * d + squareTerm + cubeTerm);
        return [variance - 1, skewness - wantedSkewness, kurtosis - wantedKurtosis];
    }
}
