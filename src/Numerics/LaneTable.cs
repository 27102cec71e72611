using System.Runtime.CompilerServices;
using static Sim.Numerics.Vectors;

namespace Sim.Numerics;

/// <summary>
/// Eight matrices of one shape, one in each lane of every entry. Problems too small to vectorise one by one, such as
/// the regressions of eight imputation chains, run at full width side by side.
/// </summary>
internal readonly struct LaneTable
{
    private const int Tile = 4;

    /// <summary>Rows in one pass of a cross-product, so that they stay in the first-level cache.</summary>
    private const int RowBlock = 24;

    private readonly Matrix cells;

    public LaneTable(int rows, int columns, Workspace workspace)
    {
        Rows = rows;
        Columns = columns;
        cells = workspace.Matrix(WholeTiles(rows), checked(WholeTiles(columns) * Matrix.LaneCount));
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>Unchecked.</summary>
    public ref Lanes this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref cells.VectorAt(row, column);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Lanes> Row(int row) => cells.Vectors(row)[..Columns];

    /// <summary>An entry of a symmetric table that keeps its lower triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Lanes Symmetric(int a, int b) => ref this[Math.Max(a, b), Math.Min(a, b)];

    public void Clear() => cells.Clear();

    public void CopyTo(LaneTable target) => cells.CopyTo(target.cells);

    /// <summary>
    /// Adds sign times the sum of w x x' over the given rows to the lower triangle of the target. No weights means 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCrossProducts(double sign, ReadOnlySpan<int> rows, ReadOnlySpan<Lanes> weights, LaneTable target)
    {
        for (int first = 0; first < rows.Length; first += RowBlock)
        {
            int count = Math.Min(RowBlock, rows.Length - first);
            ReadOnlySpan<int> blockRows = rows.Slice(first, count);
            ReadOnlySpan<Lanes> blockWeights = weights.IsEmpty ? weights : weights.Slice(first, count);
            for (int a = 0; a < Columns; a += Tile)
            {
                for (int b = 0; b <= a; b += Tile)
                {
                    CrossTile(sign, blockRows, blockWeights, a, b, target);
                }
            }
        }
    }

    /// <summary>results[k] = x'coefficients for the k-th of the given rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(ReadOnlySpan<int> rows, ReadOnlySpan<Lanes> coefficients, Span<Lanes> results)
    {
        int k = 0;
        for (; k + Tile <= rows.Length; k += Tile)
        {
            ref Lanes x0 = ref this[rows[k], 0];
            ref Lanes x1 = ref this[rows[k + 1], 0];
            ref Lanes x2 = ref this[rows[k + 2], 0];
            ref Lanes x3 = ref this[rows[k + 3], 0];
            Lanes s0 = default;
            Lanes s1 = default;
            Lanes s2 = default;
            Lanes s3 = default;
            for (int c = 0; c < coefficients.Length; c++)
            {
                Lanes b = coefficients[c];
                s0 = MultiplyAdd(b, Unsafe.Add(ref x0, c), s0);
                s1 = MultiplyAdd(b, Unsafe.Add(ref x1, c), s1);
                s2 = MultiplyAdd(b, Unsafe.Add(ref x2, c), s2);
                s3 = MultiplyAdd(b, Unsafe.Add(ref x3, c), s3);
            }
            results[k] = s0;
            results[k + 1] = s1;
            results[k + 2] = s2;
            results[k + 3] = s3;
        }
        for (; k < rows.Length; k++)
        {
            results[k] = DotByLane(coefficients, Row(rows[k]));
        }
    }

    /// <summary>Adds the sum of w x over the given rows to <paramref name="sums"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddWeightedRows(ReadOnlySpan<int> rows, ReadOnlySpan<Lanes> weights, Span<Lanes> sums)
    {
        int k = 0;
        for (; k + Tile <= rows.Length; k += Tile)
        {
            ref Lanes x0 = ref this[rows[k], 0];
            ref Lanes x1 = ref this[rows[k + 1], 0];
            ref Lanes x2 = ref this[rows[k + 2], 0];
            ref Lanes x3 = ref this[rows[k + 3], 0];
            Lanes w0 = weights[k];
            Lanes w1 = weights[k + 1];
            Lanes w2 = weights[k + 2];
            Lanes w3 = weights[k + 3];
            for (int c = 0; c < sums.Length; c++)
            {
                Lanes sum = MultiplyAdd(w0, Unsafe.Add(ref x0, c), sums[c]);
                sum = MultiplyAdd(w1, Unsafe.Add(ref x1, c), sum);
                sum = MultiplyAdd(w2, Unsafe.Add(ref x2, c), sum);
                sums[c] = MultiplyAdd(w3, Unsafe.Add(ref x3, c), sum);
            }
        }
        for (; k < rows.Length; k++)
        {
            AddScaled(sums, weights[k], Row(rows[k]));
        }
    }

    private static int WholeTiles(int count) => (count + Tile - 1) & -Tile;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow(ref Lanes target, Lanes sign, Lanes first, Lanes second, Lanes third, Lanes fourth)
    {
        target = MultiplyAdd(sign, first, target);
        Unsafe.Add(ref target, 1) = MultiplyAdd(sign, second, Unsafe.Add(ref target, 1));
        Unsafe.Add(ref target, 2) = MultiplyAdd(sign, third, Unsafe.Add(ref target, 2));
        Unsafe.Add(ref target, 3) = MultiplyAdd(sign, fourth, Unsafe.Add(ref target, 3));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CrossTile(
        double sign,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<Lanes> weights,
        int a,
        int b,
        in LaneTable target
    )
    {
        ref Lanes lefts = ref this[0, a];
        ref Lanes rights = ref this[0, b];
        nint step = cells.VectorsPerRow;
        nint height = Columns - a;

        // cij accumulates the products of columns a + i and b + j.
        Lanes c00 = default;
        Lanes c01 = default;
        Lanes c02 = default;
        Lanes c03 = default;
        Lanes c10 = default;
        Lanes c11 = default;
        Lanes c12 = default;
        Lanes c13 = default;
        Lanes c20 = default;
        Lanes c21 = default;
        Lanes c22 = default;
        Lanes c23 = default;
        Lanes c30 = default;
        Lanes c31 = default;
        Lanes c32 = default;
        Lanes c33 = default;
        for (int k = 0; k < rows.Length; k++)
        {
            ref Lanes left = ref Unsafe.Add(ref lefts, rows[k] * step);
            ref Lanes right = ref Unsafe.Add(ref rights, rows[k] * step);
            Lanes b0 = right;
            Lanes b1 = Unsafe.Add(ref right, 1);
            Lanes b2 = Unsafe.Add(ref right, 2);
            Lanes b3 = Unsafe.Add(ref right, 3);
            if (k < weights.Length)
            {
                Lanes w = weights[k];
                b0 *= w;
                b1 *= w;
                b2 *= w;
                b3 *= w;
            }
            Lanes x = left;
            c00 = MultiplyAdd(x, b0, c00);
            c01 = MultiplyAdd(x, b1, c01);
            c02 = MultiplyAdd(x, b2, c02);
            c03 = MultiplyAdd(x, b3, c03);
            if (height == 1)
            {
                continue;
            }
            x = Unsafe.Add(ref left, 1);
            c10 = MultiplyAdd(x, b0, c10);
            c11 = MultiplyAdd(x, b1, c11);
            c12 = MultiplyAdd(x, b2, c12);
            c13 = MultiplyAdd(x, b3, c13);
            x = Unsafe.Add(ref left, 2);
            c20 = MultiplyAdd(x, b0, c20);
            c21 = MultiplyAdd(x, b1, c21);
            c22 = MultiplyAdd(x, b2, c22);
            c23 = MultiplyAdd(x, b3, c23);
            x = Unsafe.Add(ref left, 3);
            c30 = MultiplyAdd(x, b0, c30);
            c31 = MultiplyAdd(x, b1, c31);
            c32 = MultiplyAdd(x, b2, c32);
            c33 = MultiplyAdd(x, b3, c33);
        }
        AddRow(ref target[a, b], Splat(sign), c00, c01, c02, c03);
        AddRow(ref target[a + 1, b], Splat(sign), c10, c11, c12, c13);
        AddRow(ref target[a + 2, b], Splat(sign), c20, c21, c22, c23);
        AddRow(ref target[a + 3, b], Splat(sign), c30, c31, c32, c33);
    }
}
