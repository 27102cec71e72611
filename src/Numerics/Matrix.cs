using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sim.Numerics;

/// <summary>
/// A view of a dense row-major matrix. Each row is padded with zeros to whole vectors of eight, so kernels need no
/// remainder loop. Copying the view does not copy the numbers.
/// </summary>
internal readonly struct Matrix(double[] store, int offset, int rows, int columns)
{
    public const int LaneCount = 8;

    public Matrix(int rows, int columns)
        : this(new double[checked(rows * Padded(columns))], 0, rows, columns) { }

    public int Rows => rows;

    public int Columns => columns;

    public int Stride { get; } = Padded(columns);

    public int VectorsPerRow => Stride / LaneCount;

    /// <summary>Every row with its padding.</summary>
    public Span<double> Storage => store.AsSpan(offset, rows * Stride);

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref store[offset + row * Stride + column];
    }

    public static int Padded(int columns) => (columns + LaneCount - 1) & -LaneCount;

    public static Matrix From(double[,] values)
    {
        var matrix = new Matrix(values.GetLength(0), values.GetLength(1));
        for (int i = 0; i < matrix.Rows; i++)
        {
            for (int j = 0; j < matrix.Columns; j++)
            {
                matrix[i, j] = values[i, j];
            }
        }
        return matrix;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => store.AsSpan(offset + row * Stride, columns);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Lanes> Vectors(int row) => MemoryMarshal.CreateSpan(ref VectorAt(row, 0), VectorsPerRow);

    /// <summary>Unchecked access, for kernels that have checked their shapes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double At(int row, int column) =>
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(store), offset + row * Stride + column);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Lanes VectorAt(int row, int vector) => ref Unsafe.As<double, Lanes>(ref At(row, vector * LaneCount));

    public Matrix Slice(int firstRow, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)(firstRow + count), (uint)rows);
        return new Matrix(store, offset + firstRow * Stride, count, columns);
    }

    /// <summary>
    /// The same storage as a matrix of another shape. Its contents are unspecified until it is cleared.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Matrix Reshape(int newRows, int newColumns)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(newRows * Padded(newColumns), rows * Stride);
        return new Matrix(store, offset, newRows, newColumns);
    }

    public void Clear() => Storage.Clear();

    public void CopyTo(Matrix target) => Storage.CopyTo(target.Storage);

    public Matrix Clone()
    {
        var copy = new Matrix(rows, columns);
        CopyTo(copy);
        return copy;
    }

    public void SetIdentity()
    {
        Clear();
        AddToDiagonal(1);
    }

    public void AddToDiagonal(double value)
    {
        for (int i = 0; i < rows; i++)
        {
            this[i, i] += value;
        }
    }

    public double[,] ToArray()
    {
        var values = new double[rows, columns];
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                values[i, j] = this[i, j];
            }
        }
        return values;
    }
}
