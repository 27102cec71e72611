using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sim.Numerics;

/// <summary>The loop of <see cref="LaneTable.Predict"/>, four rows at a time.</summary>
internal static class PredictionKernel<T>
    where T : unmanaged, IRegister<T>
{
    private const int AtOnce = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Predict(
        in LaneTable data,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<Lanes> coefficients,
        Span<Lanes> results
    )
    {
        PlainColumns? plain = data.Plain;
        ReadOnlySpan<bool> isSame = plain?.IsSame;
        Matrix copies = plain?.Values ?? data.Cells;
        ref Lanes first = ref MemoryMarshal.GetReference(coefficients);
        int last = rows.Length - 1;
        for (int k = 0; k <= last; k += AtOnce)
        {
            // A short tile does its last row again.
            int k1 = Math.Min(k + 1, last);
            int k2 = Math.Min(k + 2, last);
            int k3 = Math.Min(k + 3, last);
            ref Lanes x0 = ref data[rows[k], 0];
            ref Lanes x1 = ref data[rows[k1], 0];
            ref Lanes x2 = ref data[rows[k2], 0];
            ref Lanes x3 = ref data[rows[k3], 0];
            ref double p0 = ref copies.At(rows[k], 0);
            ref double p1 = ref copies.At(rows[k1], 0);
            ref double p2 = ref copies.At(rows[k2], 0);
            ref double p3 = ref copies.At(rows[k3], 0);
            LaneSum<T> s0 = default;
            LaneSum<T> s1 = default;
            LaneSum<T> s2 = default;
            LaneSum<T> s3 = default;
            for (nint c = 0; c < coefficients.Length; c++)
            {
                ref Lanes b = ref Unsafe.Add(ref first, c);
                if (c < isSame.Length && Unsafe.Add(ref MemoryMarshal.GetReference(isSame), c))
                {
                    s0.Add(ref b, Unsafe.Add(ref p0, c));
                    s1.Add(ref b, Unsafe.Add(ref p1, c));
                    s2.Add(ref b, Unsafe.Add(ref p2, c));
                    s3.Add(ref b, Unsafe.Add(ref p3, c));
                    continue;
                }
                s0.Add(ref b, ref Unsafe.Add(ref x0, c));
                s1.Add(ref b, ref Unsafe.Add(ref x1, c));
                s2.Add(ref b, ref Unsafe.Add(ref x2, c));
                s3.Add(ref b, ref Unsafe.Add(ref x3, c));
            }
            s0.CopyTo(ref results[k]);
            s1.CopyTo(ref results[k1]);
            s2.CopyTo(ref results[k2]);
            s3.CopyTo(ref results[k3]);
        }
    }
}
