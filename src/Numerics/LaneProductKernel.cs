using System.Runtime.CompilerServices;

namespace Sim.Numerics;

/// <summary>
/// Cross-products of a lane table, in square tiles and one register's lanes at a time. Those lanes of some rows are first
/// copied into panels as wide as a tile, which then lie in the cache in the order in which they are read.
/// </summary>
internal static class LaneProductKernel<T>
    where T : unmanaged, IRegister<T>
{
    private const int RowBlock = 48;

    /// <summary>A tile of four by four needs more than sixteen registers.</summary>
    private static int Side
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.Count > 16 ? 4 : 3;
    }

    /// <summary>Adds the target's rows from <paramref name="first"/> to before <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(in LaneProducts products, int first, int end, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        int rows = products.Rows.Length;
        int blocks = (rows + RowBlock - 1) / RowBlock;
        int length = (end + Side) * ((rows + blocks - 1) / Math.Max(1, blocks) + 1);
        Span<T> panels = workspace.Uncleared<T>(length);
        for (int block = 0; block < blocks; block++)
        {
            Range range = (int)((long)rows * block / blocks)..(int)((long)rows * (block + 1) / blocks);
            int depth = products.Rows[range].Length;
            ReadOnlySpan<Lanes> factors = products.Factors.IsEmpty ? [] : products.Factors[range];
            for (int register = 0; register < Registers<T>.PerVector; register++)
            {
                Pack(products.Data, products.Rows[range], factors, end, register, ref panels[0]);
                for (int a = first; a < end; a += Side)
                {
                    int height = Math.Min(Side, end - a);
                    for (int b = 0; b <= a; b += Side)
                    {
                        ref T target = ref Registers<T>.In(ref products.Target[a, b], register);
                        Tile(
                            products,
                            ref panels[a * depth],
                            ref panels[b * depth],
                            depth,
                            height,
                            a + height - b,
                            ref target
                        );
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack(
        in LaneTable data,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<Lanes> factors,
        int columns,
        int register,
        ref T panels
    )
    {
        nint panelLength = Side * rows.Length;
        for (int k = 0; k < rows.Length; k++)
        {
            ref T row = ref Registers<T>.In(ref data[rows[k], 0], register);
            T factor = factors.IsEmpty ? T.Splat(1) : Registers<T>.In(ref Unsafe.AsRef(in factors[k]), register);
            nint at = k * Side;
            for (nint column = 0; column < columns; column += Side)
            {
                ref T source = ref Registers<T>.Along(ref row, column);
                ref T target = ref Unsafe.Add(ref panels, at);
                target = factor * source;
                Unsafe.Add(ref target, 1) = factor * Registers<T>.Along(ref source, 1);
                Unsafe.Add(ref target, 2) = factor * Registers<T>.Along(ref source, 2);
                if (Side > 3)
                {
                    Unsafe.Add(ref target, 3) = factor * Registers<T>.Along(ref source, 3);
                }
                at += panelLength;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Tile(
        in LaneProducts products,
        ref T lefts,
        ref T rights,
        int depth,
        int height,
        int count,
        ref T target
    )
    {
        // cij accumulates the products of left column i and right column j.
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
        nint end = depth * Side;
        for (nint at = 0; at < end; at += Side)
        {
            ref T left = ref Unsafe.Add(ref lefts, at);
            ref T right = ref Unsafe.Add(ref rights, at);
            T b0 = right;
            T b1 = Unsafe.Add(ref right, 1);
            T b2 = Unsafe.Add(ref right, 2);
            T b3 = Side > 3 ? Unsafe.Add(ref right, 3) : default;
            Add(left, b0, b1, b2, b3, ref c00, ref c01, ref c02, ref c03);
            if (height == 1)
            {
                continue;
            }
            Add(Unsafe.Add(ref left, 1), b0, b1, b2, b3, ref c10, ref c11, ref c12, ref c13);
            Add(Unsafe.Add(ref left, 2), b0, b1, b2, b3, ref c20, ref c21, ref c22, ref c23);
            if (Side > 3)
            {
                Add(Unsafe.Add(ref left, 3), b0, b1, b2, b3, ref c30, ref c31, ref c32, ref c33);
            }
        }
        T sign = T.Splat(products.Sign);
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
