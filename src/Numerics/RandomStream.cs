using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Sim.Numerics;

/// <summary>
/// Random numbers from xoshiro256++ (Blackman and Vigna, 2021). System.Random does not promise the same sequence
/// in another .NET version, and a stored run must replay.
/// </summary>
internal sealed class RandomStream(ulong a, ulong b, ulong c, ulong d)
{
    private State state = new(a, b, c, d);

    public static RandomStream FromSeed(long seed) => StreamAddress.Of("seed").Open(seed);

    /// <summary>A stream that goes on with the same numbers as this one.</summary>
    public RandomStream Copy() => (RandomStream)MemberwiseClone();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => state.Next();

    /// <summary>Uniform on (0, 1), never either end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => ToUniform(NextBits());

    /// <summary>Uniform on 0..count-1. The bias, at most count / 2^64, is left in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int count) => ToBelow(NextBits(), count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Normal()
    {
        ulong bits = NextBits();
        return Ziggurat.IsInside(bits, out double x) ? x : Ziggurat.FinishAtEdge(bits, x, this);
    }

    public void FillUniform(Span<double> values)
    {
        State local = state;
        foreach (ref double value in values)
        {
            value = ToUniform(local.Next());
        }
        state = local;
    }

    public void FillBelow(int count, Span<int> values)
    {
        State local = state;
        foreach (ref int value in values)
        {
            value = ToBelow(local.Next(), count);
        }
        state = local;
    }

    public void FillNormal(Span<double> values)
    {
        // A local copy of the state stays in registers.
        State local = state;
        foreach (ref double value in values)
        {
            ulong bits = local.Next();
            if (!Ziggurat.IsInside(bits, out double x))
            {
                state = local;
                x = Ziggurat.FinishAtEdge(bits, x, this);
                local = state;
            }
            value = x;
        }
        state = local;
    }

    /// <summary>Twice a gamma variate, by Marsaglia and Tsang (2000).</summary>
    public double ChiSquare(double df)
    {
        if (df < 2)
        {
            return ChiSquare(df + 2) * Math.Pow(Uniform(), 2 / df);
        }
        double shape = df / 2 - 1.0 / 3;
        double spread = 1 / Math.Sqrt(9 * shape);
        while (true)
        {
            double x = Normal();
            double root = 1 + spread * x;
            double v = root * root * root;
            double u = Uniform();
            bool passesSqueeze = u < 1 - 0.0331 * x * x * x * x;
            if (root > 0 && (passesSqueeze || Math.Log(u) < x * x / 2 + shape * (1 - v + Math.Log(v))))
            {
                return 2 * shape * v;
            }
        }
    }

    /// <summary>Moves a sample without replacement to the front of <paramref name="items"/>.</summary>
    public Span<int> Choose(Span<int> items, int count)
    {
        for (int i = 0; i < count; i++)
        {
            int j = i + Below(items.Length - i);
            (items[i], items[j]) = (items[j], items[i]);
        }
        return items[..count];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ToUniform(ulong bits) => ((long)(bits >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>The high word of the 96-bit product, from halves that cannot overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ToBelow(ulong bits, int count)
    {
        if (Bmi2.X64.IsSupported)
        {
            return (int)Bmi2.X64.MultiplyNoFlags(bits, (uint)count);
        }
        ulong carry = ((uint)bits * (ulong)(uint)count) >> 32;
        return (int)(((bits >> 32) * (uint)count + carry) >> 32);
    }

    private struct State(ulong s0, ulong s1, ulong s2, ulong s3)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Next()
        {
            ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
            ulong shifted = s1 << 17;
            s2 ^= s0;
            s3 ^= s1;
            s1 ^= s2;
            s0 ^= s3;
            s2 ^= shifted;
            s3 = BitOperations.RotateLeft(s3, 45);
            return result;
        }
    }
}
