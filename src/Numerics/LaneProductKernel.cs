using System.Runtime.CompilerServices;

namespace Sim.Numerics;

/// <summary>Cross-products of a lane table, in square tiles and one register's lanes at a time.</summary>
internal static class LaneProductKernel<T>
    where T : unmanaged, IRegister<T>
{
    /// <summary>Rows in one pass, so that the columns of a tile stay in the first-level cache.</summary>
    private const int RowBlock = 48;

    /// <summary>A tile of four by four needs more than sixteen registers.</summary>
    private static int Side
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.Count > 16 ? 4 : 3;
    }

    /// <summary>Adds the target's rows from <paramref name="first"/> to before <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(in LaneProducts products, int first, int end)
    {
        int rows = products.Rows.Length;
        int blocks = (rows + RowBlock - 1) / RowBlock;
        for (int block = 0; block < blocks; block++)
        {
            Range range = (int)((long)rows * block / blocks)..(int)((long)rows * (block + 1) / blocks);
            var part = new LaneProducts(
                products.Data,
                products.Sign,
                products.Rows[range],
                products.Weights.IsEmpty ? [] : products.Weights[range],
                products.Target
            );
            for (int a = first; a < end; a += Side)
            {
                int height = Math.Min(Side, end - a);
                for (int b = 0; b < a + height; b += Side)
                {
                    for (int register = 0; register < Registers<T>.PerVector; register++)
                    {
                        Tile(part, a, height, b, register);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Tile(in LaneProducts products, int a, int height, int b, int register)
    {
        ref T lefts = ref Registers<T>.In(ref products.Data[0, a], register);
        ref T rights = ref Registers<T>.In(ref products.Data[0, b], register);
        ReadOnlySpan<int> rows = products.Rows;
        ReadOnlySpan<Lanes> weights = products.Weights;
        nint step = products.Data.Columns;

        // cij accumulates the products of columns a + i and b + j.
        T c00 = default;
        T c01 = default;
        T c02 = default;
        T c03 = default;
        T c10 = default;
        T c11 = default;
        T c12 = default;
        T c13 = default;
        T c20 = default;
        T c21 = default;
        T c22 = default;
        T c23 = default;
        T c30 = default;
        T c31 = default;
        T c32 = default;
        T c33 = default;
        for (int k = 0; k < rows.Length; k++)
        {
            nint row = rows[k] * step;
            ref T left = ref Registers<T>.Along(ref lefts, row);
            ref T right = ref Registers<T>.Along(ref rights, row);
            T b0 = right;
            T b1 = Registers<T>.Along(ref right, 1);
            T b2 = Registers<T>.Along(ref right, 2);
            T b3 = Side > 3 ? Registers<T>.Along(ref right, 3) : default;
            if (k < weights.Length)
            {
                T w = Registers<T>.In(ref Unsafe.AsRef(in weights[k]), register);
                b0 *= w;
                b1 *= w;
                b2 *= w;
                b3 *= w;
            }
            Add(left, b0, b1, b2, b3, ref c00, ref c01, ref c02, ref c03);
            if (height == 1)
            {
                continue;
            }
            Add(Registers<T>.Along(ref left, 1), b0, b1, b2, b3, ref c10, ref c11, ref c12, ref c13);
            Add(Registers<T>.Along(ref left, 2), b0, b1, b2, b3, ref c20, ref c21, ref c22, ref c23);
            if (Side > 3)
            {
                Add(Registers<T>.Along(ref left, 3), b0, b1, b2, b3, ref c30, ref c31, ref c32, ref c33);
            }
        }
        T sign = T.Splat(products.Sign);
        ref T target = ref Registers<T>.In(ref products.Target[a, b], register);
        int count = a + height - b;
        nint targetStep = products.Target.Columns;
        Store(ref target, count, sign, c00, c01, c02, c03);
        if (height > 1)
        {
            Store(ref Registers<T>.Along(ref target, targetStep), count, sign, c10, c11, c12, c13);
        }
        if (height > 2)
        {
            Store(ref Registers<T>.Along(ref target, 2 * targetStep), count, sign, c20, c21, c22, c23);
        }
        if (Side > 3 && height > 3)
        {
            Store(ref Registers<T>.Along(ref target, 3 * targetStep), count, sign, c30, c31, c32, c33);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(T x, T b0, T b1, T b2, T b3, ref T c0, ref T c1, ref T c2, ref T c3)
    {
        T.AddProduct(ref c0, x, b0);
        T.AddProduct(ref c1, x, b1);
        T.AddProduct(ref c2, x, b2);
        if (Side > 3)
        {
            T.AddProduct(ref c3, x, b3);
        }
    }

    /// <summary>Only the given number of entries, which keeps a tile on the diagonal out of the next row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(ref T target, int count, T sign, T first, T second, T third, T fourth)
    {
        T.AddProduct(ref target, sign, first);
        if (count > 1)
        {
            T.AddProduct(ref Registers<T>.Along(ref target, 1), sign, second);
        }
        if (count > 2)
        {
            T.AddProduct(ref Registers<T>.Along(ref target, 2), sign, third);
        }
        if (Side > 3 && count > 3)
        {
            T.AddProduct(ref Registers<T>.Along(ref target, 3), sign, fourth);
        }
    }
}
