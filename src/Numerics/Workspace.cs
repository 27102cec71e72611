using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sim.Numerics;

/// <summary>
/// One thread's scratch memory: a stack of zeroed, cache-line aligned blocks. After the first replication it
/// allocates nothing. What is taken inside a <see cref="Scope"/> is given back when the scope ends.
/// </summary>
internal sealed class Workspace
{
    private const int SmallestChunk = 1 << 16;
    private const int MostDoublings = 4;
    private const int CacheLineBytes = 64;

    private readonly List<(double[] Store, int Start)> chunks = [];
    private int chunk;
    private int used;

    /// <summary>The cores among which large work is shared. A study's workers have one each.</summary>
    public Cores Cores { get; init; } = Cores.One;

    /// <summary>Hears how far work that can take long has come. Any thread may call it.</summary>
    public Action<WorkDone>? OnProgress { get; init; }

    public Mark Scope() => new(this, chunk, used);

    public Matrix Matrix(int rows, int columns)
    {
        (double[] store, int offset) = Take(checked(rows * Numerics.Matrix.Padded(columns)));
        return new Matrix(store, offset, rows, columns);
    }

    public Matrix Copy(Matrix source)
    {
        Matrix copy = Matrix(source.Rows, source.Columns);
        source.CopyTo(copy);
        return copy;
    }

    public Span<double> Doubles(int count) => Span<double>(count);

    public Span<T> Span<T>(int count)
        where T : unmanaged => Span<T>(count, clears: true);

    /// <summary>For a caller that writes every element before it reads one.</summary>
    public Span<T> Uncleared<T>(int count)
        where T : unmanaged => Span<T>(count, clears: false);

    private Span<T> Span<T>(int count, bool clears)
        where T : unmanaged
    {
        long bytes = (long)count * Unsafe.SizeOf<T>();
        int doubles = checked((int)((bytes + sizeof(double) - 1) / sizeof(double)));
        int length = Numerics.Matrix.Padded(doubles);
        (double[] store, int offset) = Take(length, clears);
        return MemoryMarshal.Cast<double, T>(store.AsSpan(offset, length))[..count];
    }

    private (double[] Store, int Offset) Take(int length, bool clears = true)
    {
        while (chunk < chunks.Count && chunks[chunk].Start + used + length > chunks[chunk].Store.Length)
        {
            chunk++;
            used = 0;
        }
        if (chunk == chunks.Count)
        {
            AddChunk(length);
        }
        (double[] store, int start) = chunks[chunk];
        int offset = start + used;
        if (clears)
        {
            store.AsSpan(offset, length).Clear();
        }
        used += length;
        return (store, offset);
    }

    private void AddChunk(int leastLength)
    {
        int usualLength = SmallestChunk << Math.Min(chunk, MostDoublings);

        // One spare vector leaves room to start on a cache line.
        int length = Math.Max(leastLength, usualLength) + Numerics.Matrix.LaneCount;
        double[] store = GC.AllocateUninitializedArray<double>(length, pinned: true);
        long address = Marshal.UnsafeAddrOfPinnedArrayElement(store, 0);
        int bytesToNextLine = (int)(-address & (CacheLineBytes - 1));
        chunks.Add((store, bytesToNextLine / sizeof(double)));
    }

    public readonly struct Mark(Workspace owner, int chunk, int used) : IDisposable
    {
        public void Dispose()
        {
            owner.chunk = chunk;
            owner.used = used;
        }
    }
}
