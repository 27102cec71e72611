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

    /// <summary>A tile at the end of the table reads on into so many more rows.</summary>
    private const int SpareRows = 3;

    /// <summary>The rows of a cross-product that one core takes at a time: whole tiles of either size.</summary>
    private const int RowsInPiece = 24;

    private readonly Matrix cells;

    public LaneTable(int rows, int columns, Workspace workspace)
    {
        Rows = rows;
        Columns = columns;
        cells = workspace.Matrix(rows + SpareRows, checked(columns * Matrix.LaneCount));
    }

    /// <summary>If given, some columns are the same in every lane and never change.</summary>
    public PlainColumns? Plain { get; init; }

    public Matrix Cells => cells;

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>Unchecked.</summary>
    public ref Lanes this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref cells.VectorAt(row, column);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Lanes> Row(int row) => cells.Vectors(row);

    /// <summary>An entry of a symmetric table that keeps its lower triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Lanes Symmetric(int a, int b) => ref this[Math.Max(a, b), Math.Min(a, b)];

    public void Clear() => cells.Clear();

    public void CopyTo(LaneTable target) => cells.CopyTo(target.cells);

    /// <summary>
    /// Adds sign times the sum of (f x)(f x)' over the given rows to the lower triangle of the target. No factors means 1.
    /// </summary>
    public void AddCrossProducts(
        double sign,
        ReadOnlyMemory<int> rows,
        Matrix? factors,
        LaneTable target,
        Workspace workspace
    )
    {
        if (workspace.Cores.AreWorthIt((double)rows.Length * Columns * Columns * Matrix.LaneCount / 2))
        {
            ShareCrossProducts(sign, rows, factors, target, workspace);
            return;
        }
        Kernels.Native.AddCrossProducts(ProductsOf(sign, rows, factors, target), 0, Columns, workspace);
    }

    /// <summary>results[k] = x'coefficients for the k-th of the given rows.</summary>
    public void Predict(ReadOnlySpan<int> rows, ReadOnlySpan<Lanes> coefficients, Span<Lanes> results) =>
        Kernels.Native.Predict(this, rows, coefficients, results);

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

    private LaneProducts ProductsOf(double sign, ReadOnlyMemory<int> rows, Matrix? factors, LaneTable target) =>
        new(this, sign, rows.Span, factors is Matrix given ? All(given) : [], target);

    private void ShareCrossProducts(
        double sign,
        ReadOnlyMemory<int> rows,
        Matrix? factors,
        LaneTable target,
        Workspace workspace
    )
    {
        LaneTable table = this;
        int pieces = (Columns + RowsInPiece - 1) / RowsInPiece;
        workspace.Cores.ForEach(pieces, workspace, (piece, scratch) =>
        {
            // The longest rows go first.
            int first = (pieces - 1 - piece) * RowsInPiece;
            int end = Math.Min(table.Columns, first + RowsInPiece);
            Kernels.Native.AddCrossProducts(table.ProductsOf(sign, rows, factors, target), first, end, scratch);
        });
    }
}
