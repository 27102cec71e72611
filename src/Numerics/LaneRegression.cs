using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Sim.Numerics.Vectors;

namespace Sim.Numerics;

/// <summary>
/// Eight least-squares regressions of one column on the others, from their cross-products. With the outcome ordered
/// last, the Cholesky factor L ends in the row L^-1 X'y and the pivot RSS.
/// </summary>
internal sealed class LaneRegression(int size, Workspace workspace)
{
    /// <summary>A predictor with less than this share of its sum of squares left over is dropped.</summary>
    private const double Collinear = 1e-8;

    private const int RowsAtOnce = 4;

    private readonly LaneTable factor = new(size + RowsAtOnce - 1, size, workspace);
    private readonly LaneTable reciprocals = new(1, size, workspace);
    private int outcome;

    public Lanes ResidualSquares { get; private set; }

    /// <summary>How many predictors each lane kept.</summary>
    public Lanes Rank { get; private set; }

    /// <summary>L^-1 X'y.</summary>
    public ReadOnlySpan<Lanes> Projection => factor.Row(size - 1)[..(size - 1)];

    /// <param name="products">The lower triangle of the cross-products.</param>
    /// <param name="column">The outcome.</param>
    /// <param name="scale">A table whose diagonal is the yardstick for dropping a predictor.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(LaneTable products, int column, LaneTable scale)
    {
        outcome = column;
        LaneTable l = factor;
        int last = size - 1;
        CopyWithOutcomeLast(products);
        Lanes rank = Lanes.Zero;
        for (int k = 0; k < last; k++)
        {
            ref Lanes pivotRow = ref l[k, 0];
            Lanes reciprocal = default;

            // Four rows at a time, the first of them the pivot's; the rows past the end stay zero.
            for (int i = k; i <= last; i += RowsAtOnce)
            {
                ref Lanes r0 = ref l[i, 0];
                ref Lanes r1 = ref l[i + 1, 0];
                ref Lanes r2 = ref l[i + 2, 0];
                ref Lanes r3 = ref l[i + 3, 0];
                Lanes s0 = default;
                Lanes s1 = default;
                Lanes s2 = default;
                Lanes s3 = default;
                for (nint c = 0; c < k; c++)
                {
                    Lanes x = Unsafe.Add(ref pivotRow, c);
                    s0 = MultiplyAdd(x, Unsafe.Add(ref r0, c), s0);
                    s1 = MultiplyAdd(x, Unsafe.Add(ref r1, c), s1);
                    s2 = MultiplyAdd(x, Unsafe.Add(ref r2, c), s2);
                    s3 = MultiplyAdd(x, Unsafe.Add(ref r3, c), s3);
                }
                s0 = Unsafe.Add(ref r0, k) - s0;
                if (i == k)
                {
                    Lanes kept = Vector512.GreaterThan(s0, scale[ColumnAt(k), ColumnAt(k)] * Collinear);
                    reciprocal = (Lanes.One / Vector512.Sqrt(s0)) & kept;
                    reciprocals[0, k] = reciprocal;
                    rank += Lanes.One & kept;
                }
                Unsafe.Add(ref r0, k) = s0 * reciprocal;
                Unsafe.Add(ref r1, k) = (Unsafe.Add(ref r1, k) - s1) * reciprocal;
                Unsafe.Add(ref r2, k) = (Unsafe.Add(ref r2, k) - s2) * reciprocal;
                Unsafe.Add(ref r3, k) = (Unsafe.Add(ref r3, k) - s3) * reciprocal;
            }
        }
        Rank = rank;
        Lanes explainedSquares = DotByLane(Projection, Projection);
        ResidualSquares = Vector512.Max(Lanes.Zero, products[column, column] - explainedSquares);
    }

    /// <summary>
    /// Replaces the first size - 1 entries v by L'^-1 v, spread over all columns with 0 for the outcome.
    /// From <see cref="Projection"/> this gives the coefficients; from standard normals, a draw with covariance
    /// (X'X)^-1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BackSolve(Span<Lanes> values)
    {
        for (int k = size - 2; k >= 0; k--)
        {
            Lanes x = values[k] * reciprocals[0, k];
            values[k] = x;
            AddScaled(values[..k], -x, factor.Row(k));
        }
        for (int k = size - 1; k > outcome; k--)
        {
            values[k] = values[k - 1];
        }
        values[outcome] = Lanes.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyWithOutcomeLast(in LaneTable products)
    {
        int last = size - 1;
        for (int i = 0; i < last; i++)
        {
            ref Lanes source = ref products[ColumnAt(i), 0];
            ref Lanes target = ref factor[i, 0];
            nint before = Math.Min(i + 1, outcome);
            for (nint j = 0; j < before; j++)
            {
                Unsafe.Add(ref target, j) = Unsafe.Add(ref source, j);
            }
            for (nint j = before; j <= i; j++)
            {
                Unsafe.Add(ref target, j) = Unsafe.Add(ref source, j + 1);
            }
            factor[last, i] = products.Symmetric(outcome, ColumnAt(i));
        }
    }

    private int ColumnAt(int position) => position < outcome ? position : position + 1;
}
