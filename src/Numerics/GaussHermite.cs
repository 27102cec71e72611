using MathNet.Numerics.LinearAlgebra;

namespace Sim.Numerics;

/// <summary>Nodes and weights for the standard normal distribution; the weights sum to 1 (Golub and Welsch, 1969).</summary>
internal static class GaussHermite
{
    public static (double Node, double Weight)[] Rule(int count) =>
        [
            .. CreateMatrix
                .Dense(count, count, (i, j) => Math.Abs(i - j) == 1 ? Math.Sqrt(Math.Max(i, j)) : 0)
                .Evd(Symmetricity.Symmetric)
                .EigenValues.Select(node => (node.Real, Weight(node.Real, count))),
        ];

    /// <summary>One over the sum of squares of the orthonormal polynomials, which stays accurate for the tiny outer weights.</summary>
    private static double Weight(double x, int count)
    {
        double previous = 0,
            current = 1,
            squares = 1;
        for (int k = 1; k < count; k++)
        {
            (previous, current) = (current, (x * current - Math.Sqrt(k - 1) * previous) / Math.Sqrt(k));
            squares += current * current;
        }
        return 1 / squares;
    }
}
