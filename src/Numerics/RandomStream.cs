using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;

namespace Sim.Numerics;

/// <summary>The key of a family of streams, one for each replication: the SHA-256 hash of a text.</summary>
internal readonly record struct StreamAddress(ulong A, ulong B, ulong C, ulong D)
{
    public static StreamAddress Of(string text)
    {
        ReadOnlySpan<byte> hash = SHA256.HashData(Encoding.UTF8.GetBytes(text));
        return new(Word(hash, 0), Word(hash, 1), Word(hash, 2), Word(hash, 3));
    }

    public RandomStream Open(long replication)
    {
        ulong step = (ulong)replication * 0x9E3779B97F4A7C15;
        return new RandomStream(Mix(A + step), Mix(B + step), Mix(C + step), Mix(D + step));
    }

    private static ulong Word(ReadOnlySpan<byte> hash, int index) =>
        BinaryPrimitives.ReadUInt64LittleEndian(hash[(8 * index)..]);

    /// <summary>The finaliser of SplitMix64 (Steele, Lea and Flood, 2014).</summary>
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}

/// <summary>
/// Random numbers from xoshiro256++ (Blackman and Vigna, 2021). System.Random does not promise the same sequence
/// in another .NET version, and a stored run must replay.
/// </summary>
internal sealed class RandomStream(ulong a, ulong b, ulong c, ulong d)
{
    private State state = new(a, b, c, d);

    public static RandomStream FromSeed(long seed) => StreamAddress.Of("seed").Open(seed);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => state.Next();

    /// <summary>Uniform on (0, 1), never either end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => ((long)(NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>Uniform on 0..count-1. The bias, at most count / 2^64, is left in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Normal()
    {
        ulong bits = NextBits();
        return Ziggurat.IsInside(bits, out double x) ? x : Ziggurat.FinishAtEdge(bits, x, this);
    }

    public void FillUniform(Span<double> values)
    {
        foreach (ref double value in values)
        {
            value = Uniform();
        }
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
        double shape = df / 2 - 1.0 / 3,
            spread = 1 / Math.Sqrt(9 * shape);
        while (true)
        {
            double x = Normal(),
                root = 1 + spread * x,
                v = root * root * root,
                u = Uniform();
            if (root > 0 && (u < 1 - 0.0331 * x * x * x * x || Math.Log(u) < x * x / 2 + shape * (1 - v + Math.Log(v))))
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

    private struct State(ulong s0, ulong s1, ulong s2, ulong s3)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Next()
        {
            ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0,
                shifted = s1 << 17;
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
