namespace Sim.Numerics;

/// <summary>
/// Inverses of small matrices, in place, by Gauss-Jordan elimination on the diagonal (Goodnight, 1979).
/// </summary>
internal static class Inverse
{
    private const double SmallestPivot = 1e-12;

    /// <summary>
    /// Inverts a symmetric matrix and multiplies <paramref name="determinant"/> by its determinant.
    /// False, leaving the matrix unspecified, unless it is positive definite.
    /// </summary>
    public static bool TryPositiveDefinite(Matrix a, ref LogProduct determinant)
    {
        for (int k = 0; k < a.Rows; k++)
        {
            double pivot = a.At(k, k);
            if (!(pivot > 0))
            {
                return false;
            }
            determinant.Multiply(pivot);
            Kernels.Native.Eliminate(a, k, 1 / pivot);
        }
        return true;
    }

    public static bool TryPositiveDefinite(Matrix a)
    {
        var unused = new LogProduct();
        return TryPositiveDefinite(a, ref unused);
    }

    /// <summary>Inverts a matrix that needs no row exchanges, such as I - A for a matrix of paths A.</summary>
    public static bool TryWithoutExchanges(Matrix a)
    {
        for (int k = 0; k < a.Rows; k++)
        {
            double pivot = a.At(k, k);
            if (!(Math.Abs(pivot) > SmallestPivot))
            {
                return false;
            }
            Kernels.Native.Eliminate(a, k, 1 / pivot);
        }
        return true;
    }
}
