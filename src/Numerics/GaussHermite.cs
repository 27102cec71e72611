using MathNet.Numerics.LinearAlgebra;

namespace Sim.Numerics;

/// <summary>
/// Nodes and weights for the standard normal distribution; the weights sum to 1 (Golub and Welsch, 1969).
/// </summary>
internal static class GaussHermite
{
    public static (double Node, double Weight)[] Rule(int count)
    {
        Matrix<double> jacobi = CreateMatrix.Dense(count, count, JacobiEntry);
        var nodes = jacobi.Evd(Symmetricity.Symmetric).EigenValues;
        return [.. nodes.Select(node => (node.Real, Weight(node.Real, count)))];
    }

    private static double JacobiEntry(int i, int j) => Math.Abs(i - j) == 1 ? Math.Sqrt(Math.Max(i, j)) : 0;

    /// <summary>
    /// One over the sum of squares of the orthonormal polynomials, which stays accurate for the tiny outer weights.
    /// </summary>
    private static double Weight(double x, int count)
    {
        double previous = 0;
        double current = 1;
        double squares = 1;
        for (int k = 1; k < count; k++)
        {
            double next = (x * current - Math.Sqrt(k - 1) * previous) / Math.Sqrt(k);
            previous = current;
            current = next;
            squares += current * current;
        }
        return 1 / squares;
    }
}
