using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Sim.Numerics.Vectors;

namespace Sim.Numerics;

/// <summary>
/// A = U'U with U upper triangular, left-looking in panels of eight rows, and the solves that use it.
/// </summary>
internal static class Cholesky
{
    private const int Panel = Matrix.LaneCount;

    /// <summary>
    /// Replaces A, of which only the upper triangle is read, by U. False if a pivot is not above
    /// <paramref name="tolerance"/> times its diagonal entry.
    /// </summary>
    public static bool TryFactor(Matrix a, double tolerance = 0) => Factor(a, tolerance, stopAtFailure: true) < 0;

    /// <summary>
    /// As <see cref="TryFactor"/>, but a column that depends on the earlier ones gets a row of zeros.
    /// Returns the first such column, or -1.
    /// </summary>
    public static int FactorSemidefinite(Matrix a, double tolerance) => Factor(a, tolerance, stopAtFailure: false);

    /// <summary>Replaces B by the solution X of U'X = B.</summary>
    public static void SolveLower(Matrix u, Matrix b)
    {
        for (int first = 0; first < u.Rows; first += Panel)
        {
            int count = Math.Min(Panel, u.Rows - first);
            SubtractEarlierPanels(u, b, first, count, firstVector: 0);
            for (int j = first; j < first + count; j++)
            {
                FinishRow(u, b, first, j, 0, 1 / u[j, j]);
            }
        }
    }

    /// <summary>Replaces b by the solution x of U'U x = b. A shorter b uses the leading block of U.</summary>
    public static void Solve(Matrix u, Span<double> b)
    {
        for (int j = 0; j < b.Length; j++)
        {
            b[j] /= u[j, j];
            Span<double> later = b[(j + 1)..];
            TensorPrimitives.MultiplyAdd(u.Row(j)[(j + 1)..b.Length], -b[j], later, later);
        }
        for (int j = b.Length - 1; j >= 0; j--)
        {
            double solved = TensorPrimitives.Dot(u.Row(j)[(j + 1)..b.Length], b[(j + 1)..]);
            b[j] = (b[j] - solved) / u[j, j];
        }
    }

    private static int Factor(Matrix a, double tolerance, bool stopAtFailure)
    {
        int firstFailure = -1;
        Span<double> leastPivots = stackalloc double[Panel];
        for (int first = 0; first < a.Rows; first += Panel)
        {
            int count = Math.Min(Panel, a.Rows - first);
            int vector = first / Panel;
            for (int j = 0; j < count; j++)
            {
                leastPivots[j] = tolerance * Math.Abs(a[first + j, first + j]);
            }
            SubtractEarlierPanels(a, a, first, count, vector);
            for (int j = first; j < first + count; j++)
            {
                double pivot = a[j, j];
                for (int k = first; k < j; k++)
                {
                    pivot -= a.At(k, j) * a.At(k, j);
                }
                bool positive = pivot > leastPivots[j - first];
                if (!positive && firstFailure < 0)
                {
                    firstFailure = j;
                    if (stopAtFailure)
                    {
                        return j;
                    }
                }
                double scale = positive ? 1 / Math.Sqrt(pivot) : 0;
                FinishRow(a, a, first, j, vector, scale);

                // Clear the row to the left of the diagonal.
                a.VectorAt(j, vector) &= Vector512.GreaterThanOrEqual(Lanes.Indices, Splat(j - first));
                a.Vectors(j)[..vector].Clear();
            }
        }
        return firstFailure;
    }

    /// <summary>Takes the rows before a panel out of the panel's rows of B.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractEarlierPanels(Matrix u, Matrix b, int first, int count, int firstVector)
    {
        Matrix earlier = b.Slice(0, first);
        Matrix panel = b.Slice(first, count);
        Products.Accumulate(-1, ref u.At(0, first), 1, u.Stride, earlier, panel, firstVector, upperOnly: false);
    }

    /// <summary>Takes the earlier rows of the panel out of row j of B, and scales it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FinishRow(Matrix u, Matrix b, int first, int j, int firstVector, double scale)
    {
        for (int v = firstVector; v < b.VectorsPerRow; v++)
        {
            Lanes sum = Lanes.Zero;
            for (int k = first; k < j; k++)
            {
                sum = MultiplyAdd(Splat(u.At(k, j)), b.VectorAt(k, v), sum);
            }
            b.VectorAt(j, v) = (b.VectorAt(j, v) - sum) * scale;
        }
    }
}
