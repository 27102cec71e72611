using System.Runtime.CompilerServices;
using static Sim.Numerics.Vectors;

namespace Sim.Numerics;

/// <summary>
/// Eight matrices of one shape, one in each lane of every entry. Problems too small to vectorise one by one, such as
/// the regressions of eight imputation chains, run at full width side by side.
/// </summary>
internal readonly struct LaneTable
{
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
    public void AddWeightedRows(ReadOnlySpan<int> rows, ReadOnlySpan<Lanes> weights, Span<Lanes> sums) =>
        Kernels.Native.AddWeightedRows(this, rows, weights, sums);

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
