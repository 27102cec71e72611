using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.Chained;

/// <summary>
/// Picks, for each target in each lane, one of the nearest donors at random. The donors of all
/// lanes are sorted together, and the nearest ones are then a window of that order.
/// </summary>
internal static class DonorMatching
{
    private const int MostTagBits = 32;
    private const int MostCoarseBounds = 32;

    // The increment and a multiplier of SplitMix64 (Steele, Lea and Flood, 2014).
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private const ulong MixMultiplier = 0xBF58476D1CE4E5B9;

    /// <summary>
    /// Overwrites <paramref name="donors"/>. The donor of target k in a lane goes to chosen[8 k + lane].
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Match(
        Span<Lanes> donors,
        ReadOnlySpan<Lanes> targets,
        int nearest,
        RandomStream random,
        Span<int> chosen,
        Workspace workspace
    )
    {
        using Workspace.Mark scope = workspace.Scope();
        nearest = Math.Min(nearest, donors.Length);
        ulong indexMask = Tag(donors, random);
        LaneSort.Sort(donors, workspace);

        // The window moves up by one each time the target passes the midpoint of the donor it would lose and the one it
        // would gain.
        int steps = donors.Length - nearest;
        int padded = (int)BitOperations.RoundUpToPowerOf2((uint)steps + 1);
        Span<Lanes> midpoints = workspace.Span<Lanes>(padded);
        for (int i = 0; i < padded; i++)
        {
            midpoints[i] = i < steps ? (donors[i] + donors[i + nearest]) * 0.5 : Vectors.Splat(double.PositiveInfinity);
        }
        chosen = chosen[..(targets.Length * Matrix.LaneCount)];
        CountBelow(midpoints, steps, targets, chosen);
        ReadOnlySpan<ulong> tags = MemoryMarshal.Cast<Lanes, ulong>(donors);
        Span<int> withinWindow = workspace.Span<int>(chosen.Length);
        random.FillBelow(nearest, withinWindow);
        for (int at = 0; at < chosen.Length; at++)
        {
            chosen[at] = (int)(tags[chosen[at] + withinWindow[at] * Matrix.LaneCount] & indexMask);
        }
    }

    /// <summary>
    /// For each target, eight times the number of its lane's bounds below it, plus the lane. The bounds ascend, and are
    /// infinite from the given count up to a power of two.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountBelow(Span<Lanes> bounds, int count, ReadOnlySpan<Lanes> targets, Span<int> positions)
    {
        // All lanes are compared with some evenly spaced bounds at once.
        int spacing = Math.Max(1, bounds.Length / MostCoarseBounds);
        ref Lanes first = ref bounds[0];
        Span<Vector256<int>> vectors = MemoryMarshal.Cast<int, Vector256<int>>(positions);
        for (int k = 0; k < targets.Length; k++)
        {
            Lanes target = targets[k];
            Vector512<long> passed = default;
            for (nint i = spacing - 1; i < count; i += spacing)
            {
                // A true comparison is -1 as an integer.
                passed -= Vector512.GreaterThan(target, Unsafe.Add(ref first, i)).AsInt64();
            }
            Vector256<int> narrow = Vector256.Narrow(passed.GetLower(), passed.GetUpper());
            vectors[k] = narrow * (spacing * Matrix.LaneCount) + Vector256<int>.Indices;
        }

        // A binary search without branches does the rest, level by level, so that the searches overlap.
        ref double values = ref Unsafe.As<Lanes, double>(ref MemoryMarshal.GetReference(targets));
        for (int step = spacing / 2 * Matrix.LaneCount; step >= Matrix.LaneCount; step /= 2)
        {
            ref double level = ref Vectors.Lane(ref first, step - Matrix.LaneCount);
            for (int at = 0; at < positions.Length; at++)
            {
                int position = positions[at];
                bool isAbove = Unsafe.Add(ref values, (uint)at) > Unsafe.Add(ref level, (uint)position);
                positions[at] = position + step * Unsafe.BitCast<bool, byte>(isAbove);
            }
        }
    }

    /// <summary>
    /// Replaces the last bits of each prediction by random ones, which break ties as mice's shuffle does, and by the
    /// donor's number. At most 32 of the 53 bits go, so only predictions that agree to six digits can change places.
    /// </summary>
    private static ulong Tag(Span<Lanes> donors, RandomStream random)
    {
        int indexBits = BitOperations.Log2((uint)donors.Length) + 1;
        int tagBits = Math.Min(MostTagBits, 2 * indexBits + 4);
        ulong indexMask = (1UL << indexBits) - 1;
        ulong tagMask = (1UL << tagBits) - 1;
        Span<ulong> seeds = stackalloc ulong[Matrix.LaneCount];
        foreach (ref ulong seed in seeds)
        {
            seed = random.NextBits();
        }
        Vector512<ulong> counter = Vector512.Create<ulong>(seeds);
        for (int i = 0; i < donors.Length; i++)
        {
            counter += Vector512.Create(GoldenGamma);
            Vector512<ulong> mixed = (counter ^ (counter >>> 31)) * MixMultiplier;
            Vector512<ulong> noise = mixed >>> (64 - tagBits);
            Vector512<ulong> tag = (noise & Vector512.Create(~indexMask)) | Vector512.Create((ulong)i);
            donors[i] = ((donors[i].AsUInt64() & Vector512.Create(~tagMask)) | tag).AsDouble();
        }
        return indexMask;
    }
}
