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

    /// <summary>So many rows take out all earlier ones together, which reads those once for six panels.</summary>
    private const int Band = 6 * Panel;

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
        Span<double> scales = stackalloc double[Panel];
        for (int first = 0; first < u.Rows; first += Panel)
        {
            int count = Math.Min(Panel, u.Rows - first);
            for (int j = 0; j < count; j++)
            {
                scales[j] = 1 / u[first + j, first + j];
            }
            int inBand = first % Band;
            if (inBand == 0)
            {
                SubtractRows(u, b, 0, first, Math.Min(Band, u.Rows - first), firstColumn: 0);
            }
            SubtractRows(u, b, first - inBand, first, count, firstColumn: 0);
            Kernels.Native.FinishPanel(u, b, first, firstColumn: 0, scales[..count]);
        }
    }

    /// <summary>Replaces b by the solution x of U'U x = b. A shorter b uses the leading block of U.</summary>
    public static void Solve(Matrix u, Span<double> b)
    {
        for (int j = 0; j < b.Length; j++)
        {
            b[j] /= u[j, j];
            Span<double> later = b[(j + 1)..];
            AddScaled(later, -b[j], u.Row(j)[(j + 1)..b.Length]);
        }
        for (int j = b.Length - 1; j >= 0; j--)
        {
            double solved = Dot(u.Row(j)[(j + 1)..b.Length], b[(j + 1)..]);
            b[j] = (b[j] - solved) / u[j, j];
        }
    }

    private static int Factor(Matrix a, double tolerance, bool stopAtFailure)
    {
        int firstFailure = -1;
        Span<double> leastPivots = stackalloc double[Band];
        Span<double> scales = stackalloc double[Panel];
        for (int first = 0; first < a.Rows; first += Panel)
        {
            int count = Math.Min(Panel, a.Rows - first);
            int inBand = first % Band;
            if (inBand == 0)
            {
                int rows = Math.Min(Band, a.Rows - first);
                for (int j = 0; j < rows; j++)
                {
                    leastPivots[j] = tolerance * Math.Abs(a.At(first + j, first + j));
                }
                SubtractRows(a, a, 0, first, rows, first);
            }
            SubtractRows(a, a, first - inBand, first, count, first);
            int failure = FactorDiagonalBlock(a, first, leastPivots.Slice(inBand, count), scales);
            if (failure >= 0 && firstFailure < 0)
            {
                firstFailure = failure;
                if (stopAtFailure)
                {
                    break;
                }
            }
            if (first + Panel < a.Columns)
            {
                Kernels.Native.FinishPanel(a, a, first, first + Panel, scales[..count]);
            }
        }
        return firstFailure;
    }

    /// <summary>Also clears the panel to the left of the diagonal. Returns the first failed column, or -1.</summary>
    private static int FactorDiagonalBlock(Matrix a, int first, ReadOnlySpan<double> leastPivots, Span<double> scales)
    {
        int firstFailure = -1;
        int vector = first / Panel;
        nint step = a.VectorsPerRow;
        ref Lanes block = ref a.VectorAt(first, vector);
        for (int j = 0; j < leastPivots.Length; j++)
        {
            ref Lanes row = ref Unsafe.Add(ref block, j * step);
            double pivot = Lane(ref row, j);
            Lanes sum = Lanes.Zero;
            for (int k = 0; k < j; k++)
            {
                ref Lanes earlier = ref Unsafe.Add(ref block, k * step);
                double entry = Lane(ref earlier, j);
                pivot -= entry * entry;
                sum = MultiplyAdd(Splat(entry), earlier, sum);
            }
            bool isPositive = pivot > leastPivots[j];
            if (!isPositive && firstFailure < 0)
            {
                firstFailure = first + j;
            }
            double scale = isPositive ? 1 / Math.Sqrt(pivot) : 0;
            scales[j] = scale;
            row = ((row - sum) * scale) & Vector512.GreaterThanOrEqual(Lanes.Indices, Splat(j));
            a.Vectors(first + j)[..vector].Clear();
        }
        return firstFailure;
    }

    /// <summary>Takes the finished rows of B, from the earliest on, out of the next ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractRows(Matrix u, Matrix b, int earliest, int first, int count, int firstColumn)
    {
        if (earliest == first)
        {
            return;
        }
        var product = new Product(-1, 1, u.Stride, b.Slice(earliest, first - earliest), b.Slice(first, count))
        {
            FirstColumn = firstColumn,
        };
        Kernels.Native.Accumulate(product, ref u.At(earliest, first));
    }
}
