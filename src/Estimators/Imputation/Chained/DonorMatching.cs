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
        chosen = chosen[..(targets.Length * Matrix.LaneCount)];
        CountMidpointsBelow(donors, nearest, targets, chosen, workspace);
        ReadOnlySpan<ulong> tags = MemoryMarshal.Cast<Lanes, ulong>(donors);
        Span<int> withinWindow = workspace.Uncleared<int>(chosen.Length);
        random.FillBelow(nearest, withinWindow);
        for (int at = 0; at < chosen.Length; at++)
        {
            chosen[at] = (int)(tags[chosen[at] + withinWindow[at] * Matrix.LaneCount] & indexMask);
        }
    }

    /// <summary>For each target, eight times the number of its lane's midpoints below it, plus the lane.</summary>
    private static void CountMidpointsBelow(
        ReadOnlySpan<Lanes> donors,
        int nearest,
        ReadOnlySpan<Lanes> targets,
        Span<int> positions,
        Workspace workspace
    )
    {
        int count = donors.Length - nearest;
        int padded = (int)BitOperations.RoundUpToPowerOf2((uint)count + 1);
        int spacing = Math.Max(1, padded / MostCoarseBounds);

        // Each level of the search has its midpoints side by side. Far apart, they would push each other out of the cache.
        Span<Lanes> bounds = workspace.Uncleared<Lanes>(count / Math.Min(2, spacing) + 1);
        Span<Lanes> coarse = bounds[..(count / spacing)];
        FillMidpoints(donors, nearest, spacing - 1, spacing, coarse);
        CountBelow(coarse, targets, MemoryMarshal.Cast<int, Vector256<int>>(positions));
        for (int step = spacing / 2; step > 0; step /= 2)
        {
            FillMidpoints(donors, nearest, step - 1, 2 * step, bounds[..(count / (2 * step) + 1)]);
            Halve(bounds, MemoryMarshal.Cast<Lanes, double>(targets), positions);
        }
    }

    /// <summary>Evenly spaced ones. Past the last they are infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillMidpoints(
        ReadOnlySpan<Lanes> donors,
        int nearest,
        int first,
        int spacing,
        Span<Lanes> bounds
    )
    {
        for (int k = 0; k < bounds.Length; k++)
        {
            int i = first + k * spacing;
            bounds[k] =
                i + nearest < donors.Length
                    ? (donors[i] + donors[i + nearest]) * 0.5
                    : Vectors.Splat(double.PositiveInfinity);
        }
    }

    /// <summary>Compares all lanes with every bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountBelow(
        ReadOnlySpan<Lanes> bounds,
        ReadOnlySpan<Lanes> targets,
        Span<Vector256<int>> positions
    )
    {
        for (int k = 0; k < targets.Length; k++)
        {
            Lanes target = targets[k];
            Vector512<long> passed = default;
            foreach (ref readonly Lanes bound in bounds)
            {
                // A true comparison is -1 as an integer.
                passed -= Vector512.GreaterThan(target, bound).AsInt64();
            }
            Vector256<int> narrow = Vector256.Narrow(passed.GetLower(), passed.GetUpper());
            positions[k] = narrow * Matrix.LaneCount + Vector256<int>.Indices;
        }
    }

    /// <summary>One level of a binary search for all targets, without branches, so that the searches overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Halve(Span<Lanes> bounds, ReadOnlySpan<double> targets, Span<int> positions)
    {
        ref double level = ref Vectors.Lane(ref bounds[0], 0);
        targets = targets[..positions.Length];
        for (int at = 0; at < positions.Length; at++)
        {
            int position = positions[at];
            bool isAbove = targets[at] > Unsafe.Add(ref level, (uint)position);
            positions[at] =
                position + (position & -Matrix.LaneCount) + Matrix.LaneCount * Unsafe.BitCast<bool, byte>(isAbove);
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
