using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Sim.Numerics.Vectors;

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
            Eliminate(a, k, 1 / pivot);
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
            Eliminate(a, k, 1 / pivot);
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Eliminate(Matrix a, int k, double reciprocal)
    {
        // The vector that holds column k goes last, since the others read their multipliers from it.
        int pivotVector = k / Matrix.LaneCount;
        for (int v = 0; v < a.VectorsPerRow; v++)
        {
            if (v != pivotVector)
            {
                EliminateIn(a, k, v, a.VectorAt(k, v) * reciprocal, Lanes.AllBitsSet);
            }
        }
        Lanes isColumn = Vector512.Equals(Lanes.Indices, Splat(k % Matrix.LaneCount));
        Lanes pivotRow = Vector512.ConditionalSelect(isColumn, Lanes.One, a.VectorAt(k, pivotVector)) * reciprocal;
        EliminateIn(a, k, pivotVector, pivotRow, keep: ~isColumn);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void EliminateIn(Matrix a, int k, int vector, Lanes pivotRow, Lanes keep)
    {
        Lanes negated = -pivotRow;
        ref double multipliers = ref a.At(0, k);
        ref double targets = ref a.At(0, vector * Matrix.LaneCount);
        nint stride = a.Stride;
        nint end = a.Rows * stride;
        for (nint at = 0; at < end; at += stride)
        {
            ref Lanes target = ref Unsafe.As<double, Lanes>(ref Unsafe.Add(ref targets, at));
            target = MultiplyAdd(Splat(Unsafe.Add(ref multipliers, at)), negated, target & keep);
        }
        a.VectorAt(k, vector) = pivotRow;
    }
}
