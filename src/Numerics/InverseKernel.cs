using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sim.Numerics;

/// <summary>One pivot of Gauss-Jordan elimination.</summary>
internal static class InverseKernel<T>
    where T : unmanaged, IRegister<T>
{
    private const int AtOnce = 3;

    /// <summary>A register that is read so many places before the middle has its 1 in that lane.</summary>
    private static ReadOnlySpan<double> Spike => [0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Eliminate(in Matrix a, int k, double reciprocal)
    {
        nint stride = a.Stride;
        nint end = a.Rows * stride;
        ref double multipliers = ref a.At(0, k);
        ref T pivotRow = ref Registers<T>.At(ref a.At(k, 0), 0);
        ref T firstRow = ref Registers<T>.At(ref a.At(0, 0), 0);
        T scale = T.Splat(reciprocal);
        int own = (int)((uint)k / (uint)T.Width);
        int registers = Registers<T>.For(a.Columns);
        for (int r = 0; r < registers; )
        {
            ref double targets = ref Unsafe.As<T, double>(ref Unsafe.Add(ref firstRow, r));
            ref T row = ref Unsafe.Add(ref pivotRow, r);
            int left = (r <= own ? own : registers) - r;
            if (left >= AtOnce)
            {
                T p0 = row * scale;
                T p1 = Unsafe.Add(ref row, 1) * scale;
                T p2 = Unsafe.Add(ref row, 2) * scale;
                for (nint at = 0; at < end; at += stride)
                {
                    T multiplier = T.Splat(-Unsafe.Add(ref multipliers, at));
                    ref T target = ref Registers<T>.At(ref targets, at);
                    T.AddProduct(ref target, multiplier, p0);
                    T.AddProduct(ref Unsafe.Add(ref target, 1), multiplier, p1);
                    T.AddProduct(ref Unsafe.Add(ref target, 2), multiplier, p2);
                }
                row = p0;
                Unsafe.Add(ref row, 1) = p1;
                Unsafe.Add(ref row, 2) = p2;
                r += AtOnce;
                continue;
            }
            if (left > 0)
            {
                T scaled = row * scale;
                T negated = default(T) - scaled;
                for (nint at = 0; at < end; at += stride)
                {
                    T multiplier = T.Splat(Unsafe.Add(ref multipliers, at));
                    T.AddProduct(ref Registers<T>.At(ref targets, at), multiplier, negated);
                }
                row = scaled;
            }
            r++;
        }

        // The register that holds column k goes last, since the others read their multipliers from it.
        T isColumn = Registers<T>.At(ref MemoryMarshal.GetReference(Spike), Spike.Length / 2 - (k - own * T.Width));
        T keep = T.Splat(1) - isColumn;
        T last = (Unsafe.Add(ref pivotRow, own) * keep + isColumn) * scale;
        T lastNegated = default(T) - last;
        ref double owners = ref a.At(0, own * T.Width);
        for (nint at = 0; at < end; at += stride)
        {
            T kept = Registers<T>.At(ref owners, at) * keep;
            T.AddProduct(ref kept, T.Splat(Unsafe.Add(ref multipliers, at)), lastNegated);
            Registers<T>.At(ref owners, at) = kept;
        }
        Unsafe.Add(ref pivotRow, own) = last;
    }
}
