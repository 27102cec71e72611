using System.Runtime.CompilerServices;

namespace Sim.Numerics;

/// <summary>Matrix products, in tiles of four rows by as many registers as the processor can spare.</summary>
internal static class ProductKernel<T>
    where T : unmanaged, IRegister<T>
{
    private const int TileRows = 4;

    /// <summary>Keeps the strip of B that every tile reads inside the first-level cache.</summary>
    private const int DepthBlock = 128;

    private const int NarrowestPacked = 96;
    private const int FewestRowsPacked = 24;

    private interface IWidth
    {
        static abstract int Registers { get; }
    }

    /// <summary>Twelve accumulators, three entries of B and one of A are all the sixteen registers of AVX2.</summary>
    private static int WidestTile
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.Count > 16 ? 4 : 3;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Accumulate(in Product product, ref double a)
    {
        int first = Registers<T>.For(product.FirstColumn);
        for (int k = 0; k < product.B.Rows; k += DepthBlock)
        {
            int end = Registers<T>.For(product.C.Columns);
            while (end > first)
            {
                // A strip of one register is slow, so two narrower ones share what is left.
                int width = end - first == WidestTile + 1 ? WidestTile - 1 : Math.Min(WidestTile, end - first);
                int start = end - width;
                if (!product.IsUpperOnly)
                {
                    Strip(product, ref a, new Block(k, 0, product.C.Rows, start), width);
                }
                else
                {
                    UpperStrip(product, ref a, k, start, end);
                }
                end = start;
            }
        }
    }

    /// <summary>The strip narrows where it crosses the diagonal, and ends there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void UpperStrip(in Product product, ref double a, int firstInner, int start, int end)
    {
        int rows = Math.Min(product.C.Rows, end * T.Width);
        int row = 0;
        while (row < rows)
        {
            int left = Math.Max(start, row / T.Width);
            int endRow = Math.Min(rows, ((left + 1) * T.Width + TileRows - 1) & -TileRows);
            Strip(product, ref a, new Block(firstInner, row, endRow, left), end - left);
            row = endRow;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Strip(in Product product, ref double a, in Block block, int width)
    {
        ref double b = ref product.B.At(block.FirstInner, block.FirstRegister * T.Width);
        if (product.B.Stride >= NarrowestPacked && block.EndRow - block.FirstRow >= FewestRowsPacked)
        {
            PackedStrip(product, ref a, ref b, block, width);
            return;
        }
        Strip(product, ref a, ref b, product.B.Stride, block, width);
    }

    /// <summary>Far-apart rows of B would push each other out of the cache, so the tiles read a copy.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static unsafe void PackedStrip(in Product product, ref double a, ref double b, in Block block, int width)
    {
        const int cacheLine = 64;
        int step = width * T.Width;
        byte* space = stackalloc byte[DepthBlock * step * sizeof(double) + cacheLine];
        ref double packed = ref *(double*)(((nint)space + cacheLine - 1) & -cacheLine);
        nint stride = product.B.Stride;
        nint depth = Math.Min(DepthBlock, product.B.Rows - block.FirstInner);
        for (nint k = 0; k < depth; k++)
        {
            for (nint at = 0; at < step; at += T.Width)
            {
                Registers<T>.At(ref packed, k * step + at) = Registers<T>.At(ref b, k * stride + at);
            }
        }
        Strip(product, ref a, ref packed, step, block, width);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Strip(in Product product, ref double a, ref double b, nint stepB, in Block block, int width)
    {
        if (width == 1)
        {
            Tiles<One>(product, ref a, ref b, stepB, block);
        }
        else if (width == 2)
        {
            Tiles<Two>(product, ref a, ref b, stepB, block);
        }
        else if (width == 3)
        {
            Tiles<Three>(product, ref a, ref b, stepB, block);
        }
        else if (WidestTile > 3)
        {
            Tiles<Four>(product, ref a, ref b, stepB, block);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Tiles<TWidth>(in Product product, ref double a, ref double firstOfB, nint stepB, in Block block)
        where TWidth : struct, IWidth
    {
        nint innerStep = product.InnerStep;
        nint stepC = product.C.Stride;
        int depth = Math.Min(DepthBlock, product.B.Rows - block.FirstInner);
        for (int i = block.FirstRow; i < block.EndRow; i += TileRows)
        {
            // A short tile reads its last row again and does not store the copies.
            int last = block.EndRow - i - 1;
            nint row1 = last >= 1 ? product.RowStep : 0;
            nint row2 = last >= 2 ? 2 * row1 : 0;
            nint row3 = last >= 3 ? 3 * row1 : 0;
            ref double firstOfA = ref Unsafe.Add(ref a, (nint)i * product.RowStep + block.FirstInner * innerStep);
            nint atA = 0;
            nint atB = 0;

            // cij accumulates row i and register j of the tile.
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
            for (int k = depth; k > 0; k--)
            {
                ref double column = ref Unsafe.Add(ref firstOfA, atA);
                ref T row = ref Registers<T>.At(ref firstOfB, atB);
                T b0 = row;
                T b1 = TWidth.Registers > 1 ? Unsafe.Add(ref row, 1) : default;
                T b2 = TWidth.Registers > 2 ? Unsafe.Add(ref row, 2) : default;
                T b3 = TWidth.Registers > 3 ? Unsafe.Add(ref row, 3) : default;
                Add<TWidth>(column, b0, b1, b2, b3, ref c00, ref c01, ref c02, ref c03);
                Add<TWidth>(Unsafe.Add(ref column, row1), b0, b1, b2, b3, ref c10, ref c11, ref c12, ref c13);
                Add<TWidth>(Unsafe.Add(ref column, row2), b0, b1, b2, b3, ref c20, ref c21, ref c22, ref c23);
                Add<TWidth>(Unsafe.Add(ref column, row3), b0, b1, b2, b3, ref c30, ref c31, ref c32, ref c33);
                atA += innerStep;
                atB += stepB;
            }
            T alpha = T.Splat(product.Alpha);
            ref double c = ref product.C.At(i, block.FirstRegister * T.Width);
            Store<TWidth>(ref Registers<T>.At(ref c, 0), alpha, c00, c01, c02, c03);
            if (last >= 1)
            {
                Store<TWidth>(ref Registers<T>.At(ref c, stepC), alpha, c10, c11, c12, c13);
            }
            if (last >= 2)
            {
                Store<TWidth>(ref Registers<T>.At(ref c, 2 * stepC), alpha, c20, c21, c22, c23);
            }
            if (last >= 3)
            {
                Store<TWidth>(ref Registers<T>.At(ref c, 3 * stepC), alpha, c30, c31, c32, c33);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add<TWidth>(double a, T b0, T b1, T b2, T b3, ref T c0, ref T c1, ref T c2, ref T c3)
        where TWidth : struct, IWidth
    {
        T x = T.Splat(a);
        T.AddProduct(ref c0, x, b0);
        if (TWidth.Registers > 1)
        {
            T.AddProduct(ref c1, x, b1);
        }
        if (TWidth.Registers > 2)
        {
            T.AddProduct(ref c2, x, b2);
        }
        if (TWidth.Registers > 3)
        {
            T.AddProduct(ref c3, x, b3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<TWidth>(ref T c, T alpha, T first, T second, T third, T fourth)
        where TWidth : struct, IWidth
    {
        T.AddProduct(ref c, alpha, first);
        if (TWidth.Registers > 1)
        {
            T.AddProduct(ref Unsafe.Add(ref c, 1), alpha, second);
        }
        if (TWidth.Registers > 2)
        {
            T.AddProduct(ref Unsafe.Add(ref c, 2), alpha, third);
        }
        if (TWidth.Registers > 3)
        {
            T.AddProduct(ref Unsafe.Add(ref c, 3), alpha, fourth);
        }
    }

    private readonly record struct Block(int FirstInner, int FirstRow, int EndRow, int FirstRegister);

    private readonly struct One : IWidth
    {
        public static int Registers => 1;
    }

    private readonly struct Two : IWidth
    {
        public static int Registers => 2;
    }

    private readonly struct Three : IWidth
    {
        public static int Registers => 3;
    }

    private readonly struct Four : IWidth
    {
        public static int Registers => 4;
    }
}
