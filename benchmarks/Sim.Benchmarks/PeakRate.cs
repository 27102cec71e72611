using System.Runtime.CompilerServices;
using Sim.Numerics;

namespace Sim.Benchmarks;

/// <summary>The most floating-point operations that one core does in a second.</summary>
internal static class PeakRate
{
    private const int Chains = 12;
    private const int Rounds = 10_000;
    private const double FlopsInMultiplyAdd = 2;

    /// <summary>In the processor's own registers. Twelve wider ones would not fit, and would measure the memory.</summary>
    public static double Measure() =>
        Kernels.Native.Width switch
        {
            8 => Measure<Register512>(),
            4 => Measure<Register256>(),
            _ => Measure<Register128>(),
        };

    private static double Measure<T>()
        where T : unmanaged, IRegister<T>
    {
        // The result is kept, so that the compiler cannot drop the work.
        var sink = new T[1];
        void Run() => sink[0] = MultiplyAddChains(sink[0]);
        return FlopsInMultiplyAdd * Chains * T.Width * Rounds / InProcess.SecondsOf(Run);
    }

    /// <summary>Enough independent chains in registers to keep every multiply-add unit busy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T MultiplyAddChains<T>(T start)
        where T : unmanaged, IRegister<T>
    {
        T x = T.Splat(1e-9);
        T a = start;
        T b = a + x;
        T c = b + x;
        T d = c + x;
        T e = d + x;
        T f = e + x;
        T g = f + x;
        T h = g + x;
        T i = h + x;
        T j = i + x;
        T k = j + x;
        T l = k + x;
        for (int round = 0; round < Rounds; round++)
        {
            T.AddProduct(ref a, x, x);
            T.AddProduct(ref b, x, x);
            T.AddProduct(ref c, x, x);
            T.AddProduct(ref d, x, x);
            T.AddProduct(ref e, x, x);
            T.AddProduct(ref f, x, x);
            T.AddProduct(ref g, x, x);
            T.AddProduct(ref h, x, x);
            T.AddProduct(ref i, x, x);
            T.AddProduct(ref j, x, x);
            T.AddProduct(ref k, x, x);
            T.AddProduct(ref l, x, x);
        }
        return (a + b + c + d + e + f + g + h + i + j + k + l) * x;
    }
}
