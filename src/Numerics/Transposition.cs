using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Sim.Numerics;

/// <summary>Transposes in blocks of eight by eight: in registers with AVX-512, and entry by entry without.</summary>
internal static class Transposition
{
    private const int Side = Matrix.LaneCount;

    public static void TransposeTo(this Matrix source, Matrix target)
    {
        target.Clear();
        AddTransposeTo(source, target);
    }

    /// <summary>target += source'. The two must not be the same.</summary>
    public static void AddTransposeTo(this Matrix source, Matrix target)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual((target.Rows, target.Columns), (source.Columns, source.Rows));
        Span<Lanes> block = stackalloc Lanes[Side];
        for (int a = 0; a < target.VectorsPerRow; a++)
        {
            for (int b = 0; b < source.VectorsPerRow; b++)
            {
                Load(source, a, b, block);
                for (int i = 0; i < Math.Min(Side, target.Rows - b * Side); i++)
                {
                    target.VectorAt(b * Side + i, a) += block[i];
                }
            }
        }
    }

    /// <summary>Copies what is above the diagonal of a square matrix to below it.</summary>
    public static void MirrorUpper(this Matrix matrix)
    {
        Span<Lanes> block = stackalloc Lanes[Side];
        for (int b = 0; b < matrix.VectorsPerRow; b++)
        {
            for (int a = 0; a <= b; a++)
            {
                Load(matrix, a, b, block);
                for (int i = 0; i < Math.Min(Side, matrix.Rows - b * Side); i++)
                {
                    ref Lanes target = ref matrix.VectorAt(b * Side + i, a);
                    if (a < b)
                    {
                        target = block[i];
                    }
                    else
                    {
                        Lanes belowDiagonal = Vector512.LessThan(Lanes.Indices, Vectors.Splat(i));
                        target = Vector512.ConditionalSelect(belowDiagonal, block[i], target);
                    }
                }
            }
        }
    }

    /// <summary>The transpose of one block. Rows past the end count as 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Load(in Matrix source, int blockRow, int vector, Span<Lanes> block)
    {
        int rows = Math.Min(Side, source.Rows - blockRow * Side);
        int step = source.VectorsPerRow;
        ref Lanes first = ref source.VectorAt(blockRow * Side, vector);
        if (!Avx512F.IsSupported)
        {
            block.Clear();
            for (int i = 0; i < rows; i++)
            {
                for (int j = 0; j < Side; j++)
                {
                    Vectors.Lane(ref block[j], i) = Vectors.Lane(ref Unsafe.Add(ref first, i * step), j);
                }
            }
            return;
        }
        Lanes r0 = first;
        Lanes r1 = Row(ref first, 1, rows, step);
        Lanes r2 = Row(ref first, 2, rows, step);
        Lanes r3 = Row(ref first, 3, rows, step);
        Lanes r4 = Row(ref first, 4, rows, step);
        Lanes r5 = Row(ref first, 5, rows, step);
        Lanes r6 = Row(ref first, 6, rows, step);
        Lanes r7 = Row(ref first, 7, rows, step);
        Spread(
            Avx512F.UnpackLow(r0, r1),
            Avx512F.UnpackLow(r2, r3),
            Avx512F.UnpackLow(r4, r5),
            Avx512F.UnpackLow(r6, r7),
            block
        );
        Spread(
            Avx512F.UnpackHigh(r0, r1),
            Avx512F.UnpackHigh(r2, r3),
            Avx512F.UnpackHigh(r4, r5),
            Avx512F.UnpackHigh(r6, r7),
            block[1..]
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Row(ref Lanes first, int row, int rows, int step) =>
        row < rows ? Unsafe.Add(ref first, row * step) : Lanes.Zero;

    /// <summary>Transposes four by four pairs, into every other row of the block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Spread(Lanes a, Lanes b, Lanes c, Lanes d, Span<Lanes> block)
    {
        const byte even = 0b10_00_10_00;
        const byte odd = 0b11_01_11_01;
        Lanes abEven = Avx512F.Shuffle4x128(a, b, even);
        Lanes cdEven = Avx512F.Shuffle4x128(c, d, even);
        Lanes abOdd = Avx512F.Shuffle4x128(a, b, odd);
        Lanes cdOdd = Avx512F.Shuffle4x128(c, d, odd);
        block[0] = Avx512F.Shuffle4x128(abEven, cdEven, even);
        block[4] = Avx512F.Shuffle4x128(abEven, cdEven, odd);
        block[2] = Avx512F.Shuffle4x128(abOdd, cdOdd, even);
        block[6] = Avx512F.Shuffle4x128(abOdd, cdOdd, odd);
    }
}
