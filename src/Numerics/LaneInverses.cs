using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Sim.Numerics.Vectors;

namespace Sim.Numerics;

/// <summary>
/// The inverses of up to eight blocks on the diagonal of a symmetric matrix. A small inverse waits on each pivot, so
/// eight side by side cost little more than one.
/// </summary>
internal sealed class LaneInverses(int largestSize, Workspace workspace)
{
    private const int Step = Matrix.LaneCount;

    private readonly Matrix triangle = workspace.Matrix(largestSize * (largestSize + 1) / 2, Step);
    private readonly Matrix pivots = workspace.Matrix(largestSize, Step);
    private readonly Matrix column = workspace.Matrix(largestSize, Step);
    private int size;

    /// <summary>Starts again with identity matrices, which pad the blocks that are smaller.</summary>
    public void Reset(int largest)
    {
        size = largest;
        Span<Lanes> entries = All(triangle)[..(size * (size + 1) / 2)];
        entries.Clear();
        for (int a = 0; a < size; a++)
        {
            entries[a * (a + 3) / 2] = Lanes.One;
        }
    }

    public void Load(int lane, Matrix source, ReadOnlySpan<int> variables)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(variables.Length, size);
        ref double entry = ref triangle.At(0, lane);
        for (int a = 0; a < variables.Length; a++)
        {
            ref double row = ref source.At(variables[a], 0);
            foreach (int b in variables[..(a + 1)])
            {
                entry = Unsafe.Add(ref row, b);
                entry = ref Unsafe.Add(ref entry, Step);
            }
        }
    }

    /// <summary>False unless every block is positive definite.</summary>
    public bool TryInvert()
    {
        Span<Lanes> found = All(pivots)[..size];
        Kernels.Native.SweepLanes(All(triangle), found, All(column));
        foreach (ref Lanes pivot in found)
        {
            if (!Vector512.GreaterThanAll(pivot, Lanes.Zero))
            {
                return false;
            }
        }
        return true;
    }

    /// <summary>Of the block, not of its inverse.</summary>
    public double LogDeterminant(int lane)
    {
        var determinant = new LogProduct();
        for (int k = 0; k < size; k++)
        {
            determinant.Multiply(pivots.At(k, lane));
        }
        return determinant.Log;
    }

    /// <summary>Writes a whole inverse into a matrix of its size, and clears the padding.</summary>
    public void CopyTo(int lane, Matrix inverse)
    {
        ref double entry = ref triangle.At(0, lane);
        ref double first = ref inverse.At(0, 0);
        nint stride = inverse.Stride;
        for (nint a = 0; a < inverse.Rows; a++)
        {
            inverse.VectorAt((int)a, inverse.VectorsPerRow - 1) = Lanes.Zero;
            for (nint b = 0; b <= a; b++)
            {
                Unsafe.Add(ref first, a * stride + b) = -entry;
                Unsafe.Add(ref first, b * stride + a) = -entry;
                entry = ref Unsafe.Add(ref entry, Step);
            }
        }
    }
}
