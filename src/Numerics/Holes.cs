namespace Sim.Numerics;

/// <summary>Some entries of a matrix, such as its missing values: each one's row and column.</summary>
internal readonly ref struct Holes(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns)
{
    public ReadOnlySpan<int> Rows { get; } = rows;

    public ReadOnlySpan<int> Columns { get; } = columns[..rows.Length];

    public int Count => Rows.Length;

    public Holes Slice(int first, int count) => new(Rows.Slice(first, count), Columns.Slice(first, count));
}
