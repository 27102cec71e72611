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
    private readonly List<(double[] Store, int Start)> chunks = [];
    private int chunk;
    private int used;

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
        where T : unmanaged
    {
        int length = Numerics.Matrix.Padded(checked((int)(((long)count * Unsafe.SizeOf<T>() + 7) / 8)));
        (double[] store, int offset) = Take(length);
        return MemoryMarshal.Cast<double, T>(store.AsSpan(offset, length))[..count];
    }

    private (double[] Store, int Offset) Take(int length)
    {
        while (chunk < chunks.Count && chunks[chunk].Start + used + length > chunks[chunk].Store.Length)
        {
            (chunk, used) = (chunk + 1, 0);
        }
        if (chunk == chunks.Count)
        {
            int size = Math.Max(length, SmallestChunk << Math.Min(chunk, 4)) + Numerics.Matrix.LaneCount;
            double[] fresh = GC.AllocateUninitializedArray<double>(size, pinned: true);
            long address = Marshal.UnsafeAddrOfPinnedArrayElement(fresh, 0);
            chunks.Add((fresh, (int)(-address & 63) / sizeof(double)));
        }
        (double[] store, int start) = chunks[chunk];
        store.AsSpan(start + used, length).Clear();
        used += length;
        return (store, start + used - length);
    }

    public readonly struct Mark(Workspace owner, int chunk, int used) : IDisposable
    {
        public void Dispose() => (owner.chunk, owner.used) = (chunk, used);
    }
}
