using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Sim.Numerics;

/// <summary>The key of a family of streams, one for each replication: the SHA-256 hash of a text.</summary>
internal readonly record struct StreamAddress(ulong A, ulong B, ulong C, ulong D)
{
    /// <summary>2^64 over the golden ratio: the increment of SplitMix64.</summary>
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    public static StreamAddress Of(string text)
    {
        ReadOnlySpan<byte> hash = SHA256.HashData(Encoding.UTF8.GetBytes(text));
        return new(Word(hash, 0), Word(hash, 1), Word(hash, 2), Word(hash, 3));
    }

    /// <summary>A family that depends on a stream's own address, and so can be opened in any order.</summary>
    public static StreamAddress From(RandomStream random) =>
        new(random.NextBits(), random.NextBits(), random.NextBits(), random.NextBits());

    public RandomStream Open(long replication)
    {
        ulong step = (ulong)replication * GoldenGamma;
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
