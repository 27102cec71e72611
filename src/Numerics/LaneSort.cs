using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static Sim.Numerics.Vectors;

namespace Sim.Numerics;

/// <summary>Sorts each lane of some vectors by itself.</summary>
internal static class LaneSort
{
    /// <summary>From this length on, buckets beat the n log^2 n steps of the network.</summary>
    private const int FewestForBuckets = 600;

    /// <summary>Where the average value shares its bucket with more than these, buckets do not pay.</summary>
    private const float MostNeighbours = 12;

    /// <summary>The buckets cover so many standard deviations each way. The outer two also hold what lies beyond.</summary>
    private const double Reach = 3.5;

    public static void Sort(Span<Lanes> values, Workspace workspace)
    {
        if (values.Length < FewestForBuckets || !TryByBuckets(values, workspace))
        {
            ByNetwork(values);
        }
    }

    /// <summary>Batcher's merge exchange (Knuth, 1998, algorithm 5.2.2M).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ByNetwork(Span<Lanes> values)
    {
        ref Lanes first = ref MemoryMarshal.GetReference(values);
        nint largestStride = (nint)BitOperations.RoundUpToPowerOf2((uint)values.Length) / 2;
        for (nint p = largestStride; p > 0; p /= 2)
        {
            nint q = largestStride;
            nint r = 0;
            nint d = p;
            while (d > 0)
            {
                ref Lanes lows = ref Unsafe.Add(ref first, r);
                ref Lanes highs = ref Unsafe.Add(ref lows, d);
                nint end = values.Length - d - r;
                nint i = 0;
                for (nint count = 1; i < end; count++)
                {
                    CompareExchange(ref Unsafe.Add(ref lows, i), ref Unsafe.Add(ref highs, i));

                    // The next index whose bit p is clear.
                    i = count + (count & -p);
                }
                d = q - p;
                q /= 2;
                r = p;
            }
        }
    }

    /// <summary>
    /// Deals each lane's values into as many buckets, by their distance from its mean, and then sorts neighbours. For a
    /// smooth distribution that takes linear time. False, with nothing changed, for any other.
    /// </summary>
    public static bool TryByBuckets(Span<Lanes> values, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Span<int> slots = workspace.Uncleared<int>(values.Length * Matrix.LaneCount);
        Span<int> next = workspace.Span<int>(slots.Length);
        if (!TryFindBuckets(values, slots))
        {
            return false;
        }
        foreach (int slot in slots)
        {
            next[slot]++;
        }
        if (!TryTurnIntoStarts(MemoryMarshal.Cast<int, Vector256<int>>(next)))
        {
            return false;
        }
        Span<Lanes> dealt = workspace.Uncleared<Lanes>(values.Length);
        ref double source = ref Lane(ref values[0], 0);
        ref double target = ref Lane(ref dealt[0], 0);
        for (int at = 0; at < slots.Length; at++)
        {
            ref int place = ref next[slots[at]];
            Unsafe.Add(ref target, place) = Unsafe.Add(ref source, at);
            place += Matrix.LaneCount;
        }
        InsertInOrder(dealt, values);
        return true;
    }

    /// <summary>A slot is eight times the bucket, plus the lane.</summary>
    private static bool TryFindBuckets(ReadOnlySpan<Lanes> values, Span<int> slots)
    {
        Lanes origin = values[0];
        Lanes sum = Lanes.Zero;
        Lanes squares = Lanes.Zero;
        foreach (Lanes value in values)
        {
            sum += value - origin;
            squares = MultiplyAdd(value - origin, value - origin, squares);
        }
        Lanes mean = sum / values.Length;
        Lanes sd = Vector512.Sqrt(squares / values.Length - mean * mean);
        Lanes perUnit = Splat(values.Length / (2 * Reach)) / sd;
        if (!Vector512.GreaterThanAll(perUnit, Lanes.Zero) || !Vector512.LessThanAll(perUnit, Splat(double.MaxValue)))
        {
            return false;
        }
        Lanes lowest = origin + mean - sd * Reach;
        Lanes last = Splat(values.Length - 1);
        Span<Vector256<int>> targets = MemoryMarshal.Cast<int, Vector256<int>>(slots);
        for (int i = 0; i < values.Length; i++)
        {
            Lanes position = Vector512.MinNative(Vector512.MaxNative((values[i] - lowest) * perUnit, Lanes.Zero), last);
            Vector256<float> narrow = Vector256.Narrow(position.GetLower(), position.GetUpper());
            Vector256<int> bucket = Vector256.Min(
                Vector256.ConvertToInt32Native(narrow),
                Vector256.Create(values.Length - 1)
            );
            targets[i] = bucket * Matrix.LaneCount + Vector256<int>.Indices;
        }
        return true;
    }

    /// <summary>Replaces each bucket's count by the position of its first double.</summary>
    private static bool TryTurnIntoStarts(Span<Vector256<int>> counts)
    {
        Vector256<int> start = Vector256<int>.Indices;
        Vector256<float> pairs = Vector256<float>.Zero;
        foreach (ref Vector256<int> bucket in counts)
        {
            Vector256<int> count = bucket;
            bucket = start;
            start += count * Matrix.LaneCount;
            Vector256<float> size = Vector256.ConvertToSingle(count);
            pairs += size * size;
        }
        return Vector256.LessThanAll(pairs, Vector256.Create(MostNeighbours * counts.Length));
    }

    /// <summary>
    /// Insertion sort. The last five values stay in registers, and one that sinks past them all is rare.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void InsertInOrder(ReadOnlySpan<Lanes> nearlySorted, Span<Lanes> sorted)
    {
        const int window = 5;
        nearlySorted[..(window + 1)].CopyTo(sorted);
        ByNetwork(sorted[..(window + 1)]);
        Lanes w1 = sorted[1];
        Lanes w2 = sorted[2];
        Lanes w3 = sorted[3];
        Lanes w4 = sorted[4];
        Lanes w5 = sorted[5];
        for (int i = window + 1; i < sorted.Length; i++)
        {
            Lanes x = nearlySorted[i];
            Lanes lowest = Vector512.MinNative(w1, x);
            w1 = Vector512.MaxNative(w1, Vector512.MinNative(w2, x));
            w2 = Vector512.MaxNative(w2, Vector512.MinNative(w3, x));
            w3 = Vector512.MaxNative(w3, Vector512.MinNative(w4, x));
            w4 = Vector512.MaxNative(w4, Vector512.MinNative(w5, x));
            w5 = Vector512.MaxNative(w5, x);
            sorted[i - window] = lowest;
            for (int at = i - window; at > 0 && Vector512.GreaterThanAny(sorted[at - 1], sorted[at]); at--)
            {
                CompareExchange(ref sorted[at - 1], ref sorted[at]);
            }
        }
        sorted[^5] = w1;
        sorted[^4] = w2;
        sorted[^3] = w3;
        sorted[^2] = w4;
        sorted[^1] = w5;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CompareExchange(ref Lanes low, ref Lanes high)
    {
        Lanes smaller = Vector512.MinNative(low, high);
        Lanes larger = Vector512.MaxNative(low, high);
        low = smaller;
        high = larger;
    }
}
