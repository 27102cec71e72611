using System.Runtime.InteropServices;

namespace Sim.Numerics;

/// <summary>Products with a matrix that is mostly zeros, as the Jacobian of thresholds and correlations is.</summary>
internal static class SparseProducts
{
    /// <summary>With a larger share of other entries, the dense kernel is the faster.</summary>
    private const double LargestDensity = 0.2;

    /// <summary>C += alpha A'B, for a sparse A.</summary>
    public static void AddTransposeProduct(double alpha, Matrix a, Matrix b, Matrix c)
    {
        if (a.Storage.Length - BitsOf(a.Storage).Count(0) > LargestDensity * a.Storage.Length)
        {
            Products.AddTransposeProduct(alpha, a, b, c);
            return;
        }
        for (int k = 0; k < a.Rows; k++)
        {
            ReadOnlySpan<double> row = a.Row(k);
            for (int j = 0; BitsOf(row[j..]).IndexOfAnyExcept(0) is int zeros and >= 0; j++)
            {
                j += zeros;
                Vectors.AddScaled(c.Vectors(j), alpha * row[j], b.Vectors(k));
            }
        }
    }

    /// <summary>C += M A, for a symmetric M and a sparse A.</summary>
    public static void AddProduct(Matrix symmetric, Matrix a, Matrix c, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix transposed = workspace.Matrix(a.Columns, a.Rows);
        AddTransposeProduct(1, a, symmetric, transposed);
        transposed.AddTransposeTo(c);
    }

    /// <summary>The library searches integers with vectors, and doubles one by one.</summary>
    private static ReadOnlySpan<long> BitsOf(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, long>(values);
}
