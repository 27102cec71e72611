using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Sim.Numerics;

/// <summary>Transposes in blocks of four by four with AVX, and what is left over entry by entry.</summary>
internal static class Transposition
{
    private const int Side = 4;

    public static void TransposeTo(this Matrix source, Matrix target)
    {
        target.Clear();
        AddTransposeTo(source, target);
    }

    /// <summary>target += source'. The two must not be the same.</summary>
    public static void AddTransposeTo(this Matrix source, Matrix target)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.Rows, source.Columns);
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.Columns, source.Rows);
        int rows = InBlocks(target.Rows);
        int columns = InBlocks(target.Columns);
        for (int i = 0; i < rows; i += Side)
        {
            for (int j = 0; j < columns; j += Side)
            {
                Block(ref source.At(j, i), source.Stride, ref target.At(i, j), target.Stride, adds: true);
            }
        }
        for (int i = 0; i < target.Rows; i++)
        {
            ref double row = ref target.At(i, 0);
            ref double column = ref source.At(0, i);
            for (nint j = i < rows ? columns : 0; j < target.Columns; j++)
            {
                Unsafe.Add(ref row, j) += Unsafe.Add(ref column, j * source.Stride);
            }
        }
    }

    /// <summary>Copies what is above the diagonal of a square matrix to below it.</summary>
    public static void MirrorUpper(this Matrix matrix)
    {
        int rows = InBlocks(matrix.Rows);
        for (int i = Side; i < rows; i += Side)
        {
            for (int j = 0; j < i; j += Side)
            {
                Block(ref matrix.At(j, i), matrix.Stride, ref matrix.At(i, j), matrix.Stride, adds: false);
            }
        }
        for (int i = 1; i < matrix.Rows; i++)
        {
            ref double row = ref matrix.At(i, 0);
            ref double column = ref matrix.At(0, i);
            for (nint j = i < rows ? i & -Side : 0; j < i; j++)
            {
                Unsafe.Add(ref row, j) = Unsafe.Add(ref column, j * matrix.Stride);
            }
        }
    }

    private static int InBlocks(int count) => Avx.IsSupported ? count & -Side : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Block(ref double source, nint sourceStep, ref double target, nint targetStep, bool adds)
    {
        const byte lowerHalves = 0x20;
        const byte upperHalves = 0x31;
        Vector256<double> r0 = Vector256.LoadUnsafe(ref source);
        Vector256<double> r1 = Vector256.LoadUnsafe(ref Unsafe.Add(ref source, sourceStep));
        Vector256<double> r2 = Vector256.LoadUnsafe(ref Unsafe.Add(ref source, 2 * sourceStep));
        Vector256<double> r3 = Vector256.LoadUnsafe(ref Unsafe.Add(ref source, 3 * sourceStep));
        Vector256<double> even01 = Avx.UnpackLow(r0, r1);
        Vector256<double> odd01 = Avx.UnpackHigh(r0, r1);
        Vector256<double> even23 = Avx.UnpackLow(r2, r3);
        Vector256<double> odd23 = Avx.UnpackHigh(r2, r3);
        Put(Avx.Permute2x128(even01, even23, lowerHalves), ref target, adds);
        Put(Avx.Permute2x128(odd01, odd23, lowerHalves), ref Unsafe.Add(ref target, targetStep), adds);
        Put(Avx.Permute2x128(even01, even23, upperHalves), ref Unsafe.Add(ref target, 2 * targetStep), adds);
        Put(Avx.Permute2x128(odd01, odd23, upperHalves), ref Unsafe.Add(ref target, 3 * targetStep), adds);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(Vector256<double> row, ref double target, bool adds) =>
        (adds ? row + Vector256.LoadUnsafe(ref target) : row).StoreUnsafe(ref target);
}
