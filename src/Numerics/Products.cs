using System.Runtime.CompilerServices;

namespace Sim.Numerics;

/// <summary>Matrix products. A large one is shared among the cores that are given.</summary>
internal static class Products
{
    private const int RowsInPiece = 32;

    /// <summary>Up to so many vectors a row, the other triangle costs less to compute than to copy.</summary>
    private const int NarrowVectors = 2;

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
    public static void AddProduct(double alpha, Matrix a, Matrix b, Matrix c, Cores? cores = null)
    {
        Require(a.Columns == b.Rows && a.Rows == c.Rows && b.Columns == c.Columns);
        Accumulate(new Product(alpha, a.Stride, 1, b, c), a, cores);
    }

    /// <summary>C += alpha A'B.</summary>
    public static void AddTransposeProduct(double alpha, Matrix a, Matrix b, Matrix c, Cores? cores = null)
    {
        Require(a.Rows == b.Rows && a.Columns == c.Rows && b.Columns == c.Columns);
        Accumulate(new Product(alpha, 1, a.Stride, b, c), a, cores);
    }

    /// <summary>C += alpha A'B on and above the diagonal. What lies below it is unspecified afterwards.</summary>
    public static void AddUpperProduct(double alpha, Matrix a, Matrix b, Matrix c, Cores? cores = null)
    {
        Require(a.Rows == b.Rows && a.Columns == c.Rows && b.Columns == c.Columns);
        Accumulate(new Product(alpha, 1, a.Stride, b, c) { IsUpperOnly = true }, a, cores);
    }

    /// <summary>C += U B, for a square U with zeros below its diagonal.</summary>
    public static void AddTriangularProduct(Matrix u, Matrix b, Matrix c)
    {
        Require(u.Columns == b.Rows && u.Rows == b.Rows && u.Rows == c.Rows && b.Columns == c.Columns);
        for (int first = 0; first < u.Rows; first += Matrix.LaneCount)
        {
            Matrix rows = c.Slice(first, Math.Min(Matrix.LaneCount, u.Rows - first));
            var product = new Product(1, u.Stride, 1, b.Slice(first, b.Rows - first), rows);
            Kernels.Native.Accumulate(product, ref u.At(first, first));
        }
    }

    /// <summary>C += alpha A'A, for a symmetric C.</summary>
    public static void AddCrossProduct(double alpha, Matrix a, Matrix c)
    {
        if (c.VectorsPerRow <= NarrowVectors)
        {
            AddTransposeProduct(alpha, a, a, c);
            return;
        }
        AddUpperProduct(alpha, a, a, c);
        c.MirrorUpper();
    }

    /// <summary>A B, in the workspace.</summary>
    public static Matrix Of(Matrix a, Matrix b, Workspace workspace)
    {
        Matrix product = workspace.Matrix(a.Rows, b.Columns);
        Multiply(a, b, product);
        return product;
    }

    /// <summary>tr(A A), for a square A.</summary>
    public static double TraceOfSquare(Matrix a)
    {
        double trace = 0;
        for (int i = 0; i < a.Rows; i++)
        {
            for (int j = 0; j < a.Rows; j++)
            {
                trace += a.At(i, j) * a.At(j, i);
            }
        }
        return trace;
    }

    /// <summary>C = A'M A, for a symmetric M.</summary>
    public static Matrix Sandwich(Matrix a, Matrix middle, Workspace workspace)
    {
        Matrix result = workspace.Matrix(a.Columns, a.Columns);
        using Workspace.Mark scope = workspace.Scope();
        Matrix right = workspace.Matrix(a.Rows, a.Columns);
        AddProduct(1, middle, a, right, workspace.Cores);
        if (result.VectorsPerRow <= NarrowVectors)
        {
            AddTransposeProduct(1, a, right, result);
            return result;
        }
        AddUpperProduct(1, a, right, result, workspace.Cores);
        result.MirrorUpper();
        return result;
    }

    /// <summary>Gives each core some rows of C at a time. The sums are those of one core.</summary>
    private static void Share(Product product, Matrix a, Cores cores)
    {
        Matrix c = product.C;
        cores.ForEach((c.Rows + RowsInPiece - 1) / RowsInPiece, piece =>
        {
            int first = piece * RowsInPiece;
            Matrix rows = c.Slice(first, Math.Min(RowsInPiece, c.Rows - first));
            var part = new Product(product.Alpha, product.RowStep, product.InnerStep, product.B, rows)
            {
                FirstColumn = product.IsUpperOnly ? first : 0,
            };
            Kernels.Native.Accumulate(part, ref Unsafe.Add(ref a.At(0, 0), (nint)first * product.RowStep));
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(in Product product, Matrix a, Cores? cores)
    {
        if (cores is not null && cores.AreWorthIt((double)product.C.Rows * product.C.Columns * product.B.Rows))
        {
            Share(product, a, cores);
            return;
        }
        Kernels.Native.Accumulate(product, ref a.At(0, 0));
    }

    private static void Require(bool shapesAgree)
    {
        if (!shapesAgree)
        {
            throw new ArgumentException("The shapes of the matrices do not agree.");
        }
    }
}
