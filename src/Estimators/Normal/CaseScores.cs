using System.Runtime.Intrinsics;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>
/// The cases' derivatives of the normal log-likelihood in the packed moments. With the precision K of a case's observed
/// values and z = K r, they are z for the means and z z' - K for the covariances, halved for the variances.
/// </summary>
internal static class CaseScores
{
    /// <summary>The sum of their outer products, after multiplying them by any directions.</summary>
    /// <param name="data">The cases, with NaN where a value is missing.</param>
    /// <param name="patterns">Those of the data.</param>
    /// <param name="mean">One row.</param>
    /// <param name="precision">The inverse of the covariance matrix of all variables.</param>
    /// <param name="directions">A row for each packed moment; null for the moments themselves.</param>
    /// <param name="workspace">Holds the result.</param>
    public static Matrix OuterProducts(
        Matrix data,
        MissingPatterns patterns,
        Matrix mean,
        Matrix precision,
        Matrix? directions,
        Workspace workspace
    )
    {
        int size = data.Columns;
        int length = directions?.Columns ?? Moments.PackedLength(size);
        Matrix sum = workspace.Matrix(length, length);
        using Workspace.Mark scope = workspace.Scope();
        var products = new CaseProducts(size, onDiagonal: 0.5, directions, sum, workspace);
        Matrix ofObserved = workspace.Matrix(size, size);
        Matrix residuals = workspace.Matrix(CaseProducts.Chunk, size);
        Matrix z = workspace.Matrix(CaseProducts.Chunk, size);
        for (int pattern = 0; pattern < patterns.Count; pattern++)
        {
            precision.CopyTo(ofObserved);
            Marginalize(ofObserved, patterns.Missing(pattern));
            ReadOnlySpan<int> rows = patterns.Rows(pattern);
            for (int first = 0; first < rows.Length; first += CaseProducts.Chunk)
            {
                int count = Math.Min(CaseProducts.Chunk, rows.Length - first);
                Gather(data, rows.Slice(first, count), mean, residuals);
                Products.Multiply(residuals.Slice(0, count), ofObserved, z.Slice(0, count));
                products.Add(z.Slice(0, count), ofObserved);
            }
        }
        products.Finish();
        return sum;
    }

    /// <summary>Turns a precision into that of the other variables, with zeros for the missing ones.</summary>
    public static void Marginalize(Matrix precision, ReadOnlySpan<int> missing)
    {
        foreach (int j in missing)
        {
            double reciprocal = 1 / precision.At(j, j);
            for (int i = 0; i < precision.Rows; i++)
            {
                if (i != j)
                {
                    Vectors.AddScaled(precision.Vectors(i), -precision.At(i, j) * reciprocal, precision.Vectors(j));
                    precision.At(i, j) = 0;
                }
            }
            precision.Vectors(j).Clear();
        }
    }

    /// <summary>The residuals of some rows, with 0 for a missing value.</summary>
    public static void Gather(Matrix data, ReadOnlySpan<int> rows, Matrix mean, Matrix residuals)
    {
        for (int v = 0; v < data.VectorsPerRow; v++)
        {
            Lanes centre = mean.VectorAt(0, v);
            for (int i = 0; i < rows.Length; i++)
            {
                Lanes residual = data.VectorAt(rows[i], v) - centre;
                residuals.VectorAt(i, v) = residual & Vector512.Equals(residual, residual);
            }
        }
    }
}
