using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sim.Numerics;

/// <summary>Products of some rows of a lane table with a vector, four sums at a time.</summary>
internal static class LaneRowKernel<T>
    where T : unmanaged, IRegister<T>
{
    private const int AtOnce = 4;

    /// <summary>Rows in one pass, which stay in the first-level cache.</summary>
    private const int RowBlock = 24;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Predict(
        in LaneTable data,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<Lanes> coefficients,
        Span<Lanes> results
    )
    {
        ref Lanes first = ref data[0, 0];
        nint step = data.Columns;
        int last = rows.Length - 1;
        for (int k = 0; k <= last; k += AtOnce)
        {
            // A short tile does its last row again.
            ref Lanes x0 = ref Unsafe.Add(ref first, rows[k] * step);
            ref Lanes x1 = ref Unsafe.Add(ref first, rows[Math.Min(k + 1, last)] * step);
            ref Lanes x2 = ref Unsafe.Add(ref first, rows[Math.Min(k + 2, last)] * step);
            ref Lanes x3 = ref Unsafe.Add(ref first, rows[Math.Min(k + 3, last)] * step);
            LaneSum<T> s0 = default;
            LaneSum<T> s1 = default;
            LaneSum<T> s2 = default;
            LaneSum<T> s3 = default;
            for (nint c = 0; c < coefficients.Length; c++)
            {
                LaneSum<T> b = LaneSum<T>.Of(ref Unsafe.Add(ref MemoryMarshal.GetReference(coefficients), c));
                s0.Add(b, ref Unsafe.Add(ref x0, c));
                s1.Add(b, ref Unsafe.Add(ref x1, c));
                s2.Add(b, ref Unsafe.Add(ref x2, c));
                s3.Add(b, ref Unsafe.Add(ref x3, c));
            }
            s0.CopyTo(ref results[k]);
            s1.CopyTo(ref results[Math.Min(k + 1, last)]);
            s2.CopyTo(ref results[Math.Min(k + 2, last)]);
            s3.CopyTo(ref results[Math.Min(k + 3, last)]);
        }
    }

    public static void AddWeightedRows(
        in LaneTable data,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<Lanes> weights,
        Span<Lanes> sums
    )
    {
        for (int first = 0; first < rows.Length; first += RowBlock)
        {
            int count = Math.Min(RowBlock, rows.Length - first);
            AddBlock(
                ref data[0, 0],
                data.Columns,
                rows.Slice(first, count),
                ref Unsafe.AsRef(in weights.Slice(first, count)[0]),
                sums
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddBlock(
        ref Lanes table,
        nint step,
        ReadOnlySpan<int> rows,
        ref Lanes weights,
        Span<Lanes> sums
    )
    {
        int c = 0;
        for (; c + AtOnce <= sums.Length; c += AtOnce)
        {
            ref Lanes columns = ref Unsafe.Add(ref table, c);
            ref Lanes target = ref sums[c];
            LaneSum<T> s0 = LaneSum<T>.Of(ref target);
            LaneSum<T> s1 = LaneSum<T>.Of(ref Unsafe.Add(ref target, 1));
            LaneSum<T> s2 = LaneSum<T>.Of(ref Unsafe.Add(ref target, 2));
            LaneSum<T> s3 = LaneSum<T>.Of(ref Unsafe.Add(ref target, 3));
            for (int k = 0; k < rows.Length; k++)
            {
                ref Lanes x = ref Unsafe.Add(ref columns, rows[k] * step);
                LaneSum<T> weight = LaneSum<T>.Of(ref Unsafe.Add(ref weights, k));
                s0.Add(weight, ref x);
                s1.Add(weight, ref Unsafe.Add(ref x, 1));
                s2.Add(weight, ref Unsafe.Add(ref x, 2));
                s3.Add(weight, ref Unsafe.Add(ref x, 3));
            }
            s0.CopyTo(ref target);
            s1.CopyTo(ref Unsafe.Add(ref target, 1));
            s2.CopyTo(ref Unsafe.Add(ref target, 2));
            s3.CopyTo(ref Unsafe.Add(ref target, 3));
        }
        for (; c < sums.Length; c++)
        {
            LaneSum<T> sum = LaneSum<T>.Of(ref sums[c]);
            for (int k = 0; k < rows.Length; k++)
            {
                sum.Add(ref Unsafe.Add(ref weights, k), ref Unsafe.Add(ref table, rows[k] * step + c));
            }
            sum.CopyTo(ref sums[c]);
        }
    }
}
