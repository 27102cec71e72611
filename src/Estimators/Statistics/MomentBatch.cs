using Sim.Estimators.Normal;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Statistics;

/// <summary>
/// The layout of several directions (a, A) in the space of means and symmetric matrices: a column for each direction,
/// and a row for each packed moment.
/// </summary>
internal sealed class MomentBatch
{
    /// <summary>The directions in a batch: whole tiles of a product, on any processor.</summary>
    public const int Width = 24;

    private readonly int[] pairOf;

    public MomentBatch(int size, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Size = size;
        pairOf = PackedPairs.Number(size, workspace).ToArray();
        Variables = [.. Enumerable.Range(0, size)];
    }

    public int Size { get; }

    /// <summary>All of them, in order.</summary>
    public int[] Variables { get; }

    public Matrix Create(Workspace workspace) => workspace.Matrix(Moments.PackedLength(Size), Width);

    public int RowOf(int a, int b) => Size + pairOf[a * Size + b];

    /// <summary>For each direction, a'b + tr(A B) / 2.</summary>
    public void Dot(Matrix first, Matrix second, Matrix results)
    {
        for (int v = 0; v < results.VectorsPerRow; v++)
        {
            Lanes all = Lanes.Zero;
            Lanes diagonal = Lanes.Zero;
            for (int row = 0; row < first.Rows; row++)
            {
                all = Vectors.MultiplyAdd(first.VectorAt(row, v), second.VectorAt(row, v), all);
            }
            for (int j = 0; j < Size; j++)
            {
                diagonal = Vectors.MultiplyAdd(
                    first.VectorAt(RowOf(j, j), v),
                    second.VectorAt(RowOf(j, j), v),
                    diagonal
                );
            }
            results.VectorAt(0, v) = all - diagonal * 0.5;
        }
    }

    /// <summary>Adds factor (M a, M A M') to a batch of the size of M's rows.</summary>
    public void AddTransformed(
        double factor,
        Matrix m,
        Matrix source,
        MomentBatch layout,
        Matrix target,
        Workspace workspace
    )
    {
        Products.AddProduct(factor, m, source.Slice(0, Size), target.Slice(0, layout.Size));
        AddCongruence(
            factor,
            m,
            new Block(source, this, Variables),
            new Block(target, layout, layout.Variables),
            workspace
        );
    }

    /// <summary>Adds factor M A M', for A among some variables, to a block of another batch.</summary>
    public static void AddCongruence(double factor, Matrix m, Block source, Block target, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        int size = m.Columns;
        Matrix unpacked = workspace.Matrix(size, size * Width);
        Matrix left = workspace.Matrix(m.Rows, size * Width);
        Matrix both = workspace.Matrix(m.Rows, Width);
        for (int a = 0; a < size; a++)
        {
            Span<Lanes> row = unpacked.Vectors(a);
            for (int b = 0; b < size; b++)
            {
                Span<Lanes> entry = source.Entry(a, b);
                for (int v = 0; v < entry.Length; v++)
                {
                    row[b * entry.Length + v] = entry[v];
                }
            }
        }
        Products.AddProduct(1, m, unpacked, left);
        for (int a = 0; a < m.Rows; a++)
        {
            int later = m.Rows - a;
            Products.Multiply(m.Slice(a, later), left.Slice(a, 1).Reshape(size, Width), both.Slice(0, later));
            for (int b = a; b < m.Rows; b++)
            {
                Vectors.AddScaled(target.Entry(a, b), factor, both.Vectors(b - a));
            }
        }
    }

    /// <summary>The entries of a batch's symmetric matrices among some variables.</summary>
    public readonly ref struct Block(Matrix batch, MomentBatch layout, ReadOnlySpan<int> variables)
    {
        private readonly ReadOnlySpan<int> variables = variables;

        public Span<Lanes> Entry(int a, int b) => batch.Vectors(layout.RowOf(variables[a], variables[b]));
    }
}
