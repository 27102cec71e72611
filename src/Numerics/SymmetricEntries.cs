using System.Runtime.CompilerServices;

namespace Sim.Numerics;

internal static class SymmetricEntries
{
    /// <summary>Sets an entry and its mirror image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetSymmetric(this Matrix matrix, int row, int column, double value)
    {
        matrix[row, column] = value;
        matrix[column, row] = value;
    }
}
