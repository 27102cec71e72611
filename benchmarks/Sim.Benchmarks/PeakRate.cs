using System.Runtime.CompilerServices;
using Sim.Numerics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Sim.Benchmarks;

/// <summary>The most floating-point operations that one core does in a second.</summary>
internal static class PeakRate
{
    private const int Chains = 12;
    private const int Rounds = 10_000;
    private const double FlopsInMultiplyAdd = 2;

    public static double Measure()
    {
        // The result is kept, so that the compiler cannot drop the work.
        var sink = new Lanes[1];
        void Run() => sink[0] = MultiplyAddChains(sink[0]);
        return FlopsInMultiplyAdd * Chains * Matrix.LaneCount * Rounds / InProcess.SecondsOf(Run);
    }

    /// <summary>Enough independent chains in registers to keep every multiply-add unit busy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes MultiplyAddChains(Lanes start)
    {
        Lanes x = Vectors.Splat(1e-9);
        Lanes a = start;
        Lanes b = a + x;
        Lanes c = b + x;
        Lanes d = c + x;
        Lanes e = d + x;
        Lanes f = e + x;
        Lanes g = f + x;
        Lanes h = g + x;
        Lanes i = h + x;
        Lanes j = i + x;
        Lanes k = j + x;
        Lanes l = k + x;
        for (int round = 0; round < Rounds; round++)
        {
            a = Vectors.MultiplyAdd(x, x, a);
            b = Vectors.MultiplyAdd(x, x, b);
            c = Vectors.MultiplyAdd(x, x, c);
            d = Vectors.MultiplyAdd(x, x, d);
            e = Vectors.MultiplyAdd(x, x, e);
            f = Vectors.MultiplyAdd(x, x, f);
            g = Vectors.MultiplyAdd(x, x, g);
            h = Vectors.MultiplyAdd(x, x, h);
            i = Vectors.MultiplyAdd(x, x, i);
            j = Vectors.MultiplyAdd(x, x, j);
            k = Vectors.MultiplyAdd(x, x, k);
            l = Vectors.MultiplyAdd(x, x, l);
        }
        return (a + b + c + d + e + f + g + h + i + j + k + l) * x;
    }
}
