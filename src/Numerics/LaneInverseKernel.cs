using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sim.Numerics;

/// <summary>Eight symmetric matrices, swept on every pivot (Goodnight, 1979).</summary>
internal static class LaneInverseKernel<T>
    where T : unmanaged, IRegister<T>
{
    /// <summary>Replaces the lower triangles, packed by rows, by those of the inverses with their signs changed.</summary>
    /// <param name="triangle">The matrices.</param>
    /// <param name="pivots">Takes the pivots. Its length is the size of the matrices.</param>
    /// <param name="column">Scratch of that length.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sweep(Span<Lanes> triangle, Span<Lanes> pivots, Span<Lanes> column)
    {
        nint size = pivots.Length;
        ref Lanes entries = ref MemoryMarshal.GetReference(triangle[..(pivots.Length * (pivots.Length + 1) / 2)]);
        ref Lanes old = ref MemoryMarshal.GetReference(column[..pivots.Length]);
        for (nint k = 0; k < size; k++)
        {
            // With -1 for the pivot in the column, and zeros where it stood, one update gives every entry.
            nint at = k * (k + 1) / 2;
            for (nint i = 0; i < size; i++)
            {
                Unsafe.Add(ref old, i) = Unsafe.Add(ref entries, at);
                Unsafe.Add(ref entries, at) = default;
                at += i < k ? 1 : i + 1;
            }
            Lanes pivot = Unsafe.Add(ref old, k);
            pivots[(int)k] = pivot;
            Unsafe.Add(ref old, k) = -Lanes.One;
            Lanes scale = -Lanes.One / pivot;
            ref Lanes row = ref entries;
            for (nint i = 0; i < size; i++)
            {
                LaneSum<T> factor = LaneSum<T>.Product(ref Unsafe.Add(ref old, i), ref scale);
                for (nint j = 0; j <= i; j++)
                {
                    factor.AddTimes(ref Unsafe.Add(ref old, j), ref Unsafe.Add(ref row, j));
                }
                row = ref Unsafe.Add(ref row, i + 1);
            }
        }
    }
}
