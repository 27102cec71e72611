using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.Chained;

/// <summary>
/// Picks, for each target in each lane, one of the nearest donors at random. A sorting network orders the donors of all
/// lanes together, and the nearest ones are then a window of that order.
/// </summary>
internal static class DonorMatching
{
    private const int MostTagBits = 32;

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
        Vectors.SortByLane(donors);

        // The window moves up by one each time the target passes the midpoint of the donor it would lose and the one it
        // would gain.
        int steps = donors.Length - nearest;
        int padded = (int)BitOperations.RoundUpToPowerOf2((uint)steps + 1);
        Span<Lanes> midpoints = workspace.Span<Lanes>(padded);
        for (int i = 0; i < padded; i++)
        {
            midpoints[i] = i < steps ? (donors[i] + donors[i + nearest]) * 0.5 : Vectors.Splat(double.PositiveInfinity);
        }
        ReadOnlySpan<double> values = MemoryMarshal.Cast<Lanes, double>(targets);
        ref double bounds = ref Unsafe.As<Lanes, double>(ref midpoints[0]);
        chosen = chosen[..values.Length];
        for (int at = 0; at < values.Length; at++)
        {
            chosen[at] = at % Matrix.LaneCount;
        }

        // A binary search without branches, level by level, so that the searches overlap.
        for (int step = padded / 2 * Matrix.LaneCount; step >= Matrix.LaneCount; step /= 2)
        {
            ref double level = ref Unsafe.Add(ref bounds, step - Matrix.LaneCount);
            for (int at = 0; at < values.Length; at++)
            {
                int isAbove = Unsafe.BitCast<bool, byte>(values[at] > Unsafe.Add(ref level, chosen[at]));
                chosen[at] += step & -isAbove;
            }
        }
        ReadOnlySpan<ulong> tags = MemoryMarshal.Cast<Lanes, ulong>(donors);
        foreach (ref int position in chosen)
        {
            int withinWindow = random.Below(nearest) * Matrix.LaneCount;
            position = (int)(tags[position + withinWindow] & indexMask);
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
