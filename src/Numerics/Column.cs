using System.Runtime.CompilerServices;

namespace Sim.Numerics;

/// <summary>A view of one column of a matrix.</summary>
internal readonly ref struct Column(Matrix matrix, int column)
{
    private readonly ref double first = ref matrix[0, column];
    private readonly nint stride = matrix.Stride;
    private readonly int length = matrix.Rows;

    /// <summary>Unchecked, as <see cref="Matrix.At"/> is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double At(int row) => ref Unsafe.Add(ref first, row * stride);

    public void CopyFrom(ReadOnlySpan<double> values)
    {
        for (int row = 0; row < length; row++)
        {
            At(row) = values[row];
        }
    }
}
