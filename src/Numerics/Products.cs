using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Sim.Numerics.Vectors;

namespace Sim.Numerics;

/// <summary>Matrix products, in register tiles of four rows by up to four vectors.</summary>
internal static class Products
{
    private const int TileRows = 4;

    /// <summary>Keeps the strip of B that every tile reads inside the first-level cache.</summary>
    private const int DepthBlock = 128;

    private interface IWidth
    {
        static abstract int Vectors { get; }
    }

    /// <summary>C = A B.</summary>
    public static void Multiply(Matrix a, Matrix b, Matrix c)
    {
        c.Clear();
        AddProduct(1, a, b, c);
    }

    /// <summary>C = A'B.</summary>
    public static void TransposeMultiply(Matrix a, Matrix b, Matrix c)
    {
        c.Clear();
        AddTransposeProduct(1, a, b, c);
    }

    /// <summary>C += alpha A B.</summary>
    public static void AddProduct(double alpha, Matrix a, Matrix b, Matrix c)
    {
        Require(a.Columns == b.Rows && a.Rows == c.Rows && b.Columns == c.Columns);
        Accumulate(alpha, ref a.At(0, 0), a.Stride, 1, b, c, 0, upperOnly: false);
    }

    /// <summary>C += alpha A'B.</summary>
    public static void AddTransposeProduct(double alpha, Matrix a, Matrix b, Matrix c)
    {
        Require(a.Rows == b.Rows && a.Columns == c.Rows && b.Columns == c.Columns);
        Accumulate(alpha, ref a.At(0, 0), 1, a.Stride, b, c, 0, upperOnly: false);
    }

    /// <summary>C += alpha A'B on and above the diagonal. What lies below it is unspecified afterwards.</summary>
    public static void AddUpperProduct(double alpha, Matrix a, Matrix b, Matrix c)
    {
        Require(a.Rows == b.Rows && a.Columns == c.Rows && b.Columns == c.Columns);
        Accumulate(alpha, ref a.At(0, 0), 1, a.Stride, b, c, 0, upperOnly: true);
    }

    /// <summary>C += alpha A'A, for a symmetric C.</summary>
    public static void AddCrossProduct(double alpha, Matrix a, Matrix c)
    {
        // Up to two vectors a row, the other triangle costs less to compute than to copy.
        if (c.VectorsPerRow <= 2)
        {
            AddTransposeProduct(alpha, a, a, c);
            return;
        }
        AddUpperProduct(alpha, a, a, c);
        c.MirrorUpper();
    }

    /// <summary>C = A'M A.</summary>
    public static Matrix Sandwich(Matrix a, Matrix middle, Workspace workspace)
    {
        Matrix result = workspace.Matrix(a.Columns, a.Columns);
        using Workspace.Mark scope = workspace.Scope();
        Matrix right = workspace.Matrix(a.Rows, a.Columns);
        AddProduct(1, middle, a, right);
        AddTransposeProduct(1, a, right, result);
        return result;
    }

    /// <summary>
    /// C[i, :] += alpha sum_k a[i rowStep + k innerStep] B[k, :], from a given vector of each row on.
    /// </summary>
    internal static void Accumulate(
        double alpha,
        ref double a,
        int rowStep,
        int innerStep,
        Matrix b,
        Matrix c,
        int firstVector,
        bool upperOnly
    )
    {
        // Sixteen accumulators need the 32 registers of AVX-512.
        int tileVectors = Vector512.IsHardwareAccelerated ? 4 : 1;
        for (int k = 0; k < b.Rows; k += DepthBlock)
        {
            int depth = Math.Min(DepthBlock, b.Rows - k);
            for (int end = c.VectorsPerRow; end > firstVector; end -= tileVectors)
            {
                int rows = upperOnly ? Math.Min(c.Rows, end * Matrix.LaneCount) : c.Rows;
                for (int i = 0; i < rows; i += TileRows)
                {
                    int leftmost = upperOnly ? i / Matrix.LaneCount : firstVector;
                    int vector = Math.Max(end - tileVectors, leftmost);
                    var shape = new TileShape(
                        Alpha: alpha,
                        Rows: Math.Min(TileRows, rows - i),
                        Depth: depth,
                        RowStep: rowStep,
                        InnerStep: innerStep,
                        StepB: b.VectorsPerRow,
                        StepC: c.VectorsPerRow
                    );
                    ref double left = ref Unsafe.Add(ref a, (nint)i * rowStep + (nint)k * innerStep);
                    switch (end - vector)
                    {
                        case 1:
                            Tile<One>(shape, ref left, ref b.VectorAt(k, vector), ref c.VectorAt(i, vector));
                            break;
                        case 2:
                            Tile<Two>(shape, ref left, ref b.VectorAt(k, vector), ref c.VectorAt(i, vector));
                            break;
                        case 3:
                            Tile<Three>(shape, ref left, ref b.VectorAt(k, vector), ref c.VectorAt(i, vector));
                            break;
                        default:
                            Tile<Four>(shape, ref left, ref b.VectorAt(k, vector), ref c.VectorAt(i, vector));
                            break;
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile<TWidth>(in TileShape shape, ref double a, ref Lanes b, ref Lanes c)
        where TWidth : struct, IWidth
    {
        // A short tile reads its last row again and does not store the copies.
        int last = shape.Rows - 1;
        nint row1 = Math.Min(1, last) * shape.RowStep;
        nint row2 = Math.Min(2, last) * shape.RowStep;
        nint row3 = last * shape.RowStep;
        nint innerStep = shape.InnerStep;
        nint stepB = shape.StepB;
        nint atA = 0;
        nint atB = 0;

        // cij accumulates row i and vector j of the tile.
        Lanes c00 = default;
        Lanes c01 = default;
        Lanes c02 = default;
        Lanes c03 = default;
        Lanes c10 = default;
        Lanes c11 = default;
        Lanes c12 = default;
        Lanes c13 = default;
        Lanes c20 = default;
        Lanes c21 = default;
        Lanes c22 = default;
        Lanes c23 = default;
        Lanes c30 = default;
        Lanes c31 = default;
        Lanes c32 = default;
        Lanes c33 = default;
        for (int k = shape.Depth; k > 0; k--)
        {
            ref double column = ref Unsafe.Add(ref a, atA);
            ref Lanes row = ref Unsafe.Add(ref b, atB);
            Lanes a0 = Splat(column);
            Lanes a1 = Splat(Unsafe.Add(ref column, row1));
            Lanes a2 = Splat(Unsafe.Add(ref column, row2));
            Lanes a3 = Splat(Unsafe.Add(ref column, row3));
            Lanes x = row;
            c00 = MultiplyAdd(a0, x, c00);
            c10 = MultiplyAdd(a1, x, c10);
            c20 = MultiplyAdd(a2, x, c20);
            c30 = MultiplyAdd(a3, x, c30);
            if (TWidth.Vectors > 1)
            {
                x = Unsafe.Add(ref row, 1);
                c01 = MultiplyAdd(a0, x, c01);
                c11 = MultiplyAdd(a1, x, c11);
                c21 = MultiplyAdd(a2, x, c21);
                c31 = MultiplyAdd(a3, x, c31);
            }
            if (TWidth.Vectors > 2)
            {
                x = Unsafe.Add(ref row, 2);
                c02 = MultiplyAdd(a0, x, c02);
                c12 = MultiplyAdd(a1, x, c12);
                c22 = MultiplyAdd(a2, x, c22);
                c32 = MultiplyAdd(a3, x, c32);
            }
            if (TWidth.Vectors > 3)
            {
                x = Unsafe.Add(ref row, 3);
                c03 = MultiplyAdd(a0, x, c03);
                c13 = MultiplyAdd(a1, x, c13);
                c23 = MultiplyAdd(a2, x, c23);
                c33 = MultiplyAdd(a3, x, c33);
            }
            atA += innerStep;
            atB += stepB;
        }
        Lanes alpha = Splat(shape.Alpha);
        Store<TWidth>(ref c, alpha, c00, c01, c02, c03);
        if (last >= 1)
        {
            Store<TWidth>(ref Unsafe.Add(ref c, shape.StepC), alpha, c10, c11, c12, c13);
        }
        if (last >= 2)
        {
            Store<TWidth>(ref Unsafe.Add(ref c, 2 * shape.StepC), alpha, c20, c21, c22, c23);
        }
        if (last >= 3)
        {
            Store<TWidth>(ref Unsafe.Add(ref c, 3 * shape.StepC), alpha, c30, c31, c32, c33);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<TWidth>(ref Lanes c, Lanes alpha, Lanes first, Lanes second, Lanes third, Lanes fourth)
        where TWidth : struct, IWidth
    {
        c = MultiplyAdd(alpha, first, c);
        if (TWidth.Vectors > 1)
        {
            Unsafe.Add(ref c, 1) = MultiplyAdd(alpha, second, Unsafe.Add(ref c, 1));
        }
        if (TWidth.Vectors > 2)
        {
            Unsafe.Add(ref c, 2) = MultiplyAdd(alpha, third, Unsafe.Add(ref c, 2));
        }
        if (TWidth.Vectors > 3)
        {
            Unsafe.Add(ref c, 3) = MultiplyAdd(alpha, fourth, Unsafe.Add(ref c, 3));
        }
    }

    private static void Require(bool shapesAgree)
    {
        if (!shapesAgree)
        {
            throw new ArgumentException("The shapes of the matrices do not agree.");
        }
    }

    private readonly record struct TileShape(
        double Alpha,
        int Rows,
        int Depth,
        int RowStep,
        int InnerStep,
        int StepB,
        int StepC
    );

    private readonly struct One : IWidth
    {
        public static int Vectors => 1;
    }

    private readonly struct Two : IWidth
    {
        public static int Vectors => 2;
    }

    private readonly struct Three : IWidth
    {
        public static int Vectors => 3;
    }

    private readonly struct Four : IWidth
    {
        public static int Vectors => 4;
    }
}
