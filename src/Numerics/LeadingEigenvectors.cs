using MathNet.Numerics.LinearAlgebra;

namespace Sim.Numerics;

/// <summary>
/// The largest eigenvalues of a positive semidefinite matrix and their vectors, by subspace iteration with a
/// Rayleigh-Ritz step (Golub and Van Loan, 2013, section 8.2.4). Where that is slow to converge, MathNet decomposes the
/// whole matrix.
/// </summary>
internal static class LeadingEigenvectors
{
    private const double Tolerance = 1e-10;
    private const int StepsInRound = 14;
    private const int MostRounds = 8;
    private const double SmallestPivotShare = 1e-12;

    /// <summary>Spare directions speed the wanted ones up.</summary>
    private const int SpareDirections = 3;

    /// <summary>Fills the rows of <paramref name="vectors"/>, largest eigenvalue first.</summary>
    public static void Find(Matrix a, Span<double> values, Matrix vectors, Workspace workspace)
    {
        int width = Matrix.Padded(values.Length + SpareDirections);
        if (width >= a.Rows || !TryIterate(a, width, values, vectors, workspace))
        {
            Decompose(a, values, vectors);
        }
    }

    private static bool TryIterate(Matrix a, int width, Span<double> values, Matrix vectors, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix basis = workspace.Matrix(width, a.Rows);
        Matrix image = workspace.Matrix(width, a.Rows);
        Matrix columns = workspace.Matrix(a.Rows, width);
        Matrix projected = workspace.Matrix(width, width);
        Matrix rotation = workspace.Matrix(values.Length, width);
        Matrix residuals = workspace.Matrix(values.Length, a.Rows);
        // A fixed start makes the result depend on the matrix alone.
        var start = new RandomStream(0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB, 1);
        for (int i = 0; i < width; i++)
        {
            start.FillNormal(basis.Row(i));
        }
        for (int round = 0; round < MostRounds; round++)
        {
            for (int step = 0; step < StepsInRound; step++)
            {
                // Multiply by A twice, then orthonormalise by the Cholesky factor of the Gram matrix.
                Products.Multiply(basis, a, image);
                Products.Multiply(image, a, basis);
                basis.TransposeTo(columns);
                Products.Multiply(basis, columns, projected);
                if (!Cholesky.TryFactor(projected, SmallestPivotShare))
                {
                    return false;
                }
                Cholesky.SolveLower(projected, basis);
            }

            // The Rayleigh-Ritz step.
            basis.TransposeTo(columns);
            Products.Multiply(basis, a, image);
            Products.Multiply(image, columns, projected);
            projected.MirrorUpper();
            Decompose(projected, values, rotation);
            Products.Multiply(rotation, basis, vectors);
            Products.Multiply(rotation, image, residuals);
            for (int k = 0; k < values.Length; k++)
            {
                Vectors.AddScaled(residuals.Vectors(k), -values[k], vectors.Vectors(k));
            }
            if (Math.Sqrt(Vectors.Dot(residuals, residuals)) < Tolerance * values[0])
            {
                return true;
            }
        }
        return false;
    }

    private static void Decompose(Matrix a, Span<double> values, Matrix vectors)
    {
        var decomposition = CreateMatrix.DenseOfArray(a.ToArray()).Evd(Symmetricity.Symmetric);
        for (int k = 0; k < values.Length; k++)
        {
            int ascendingRank = a.Rows - 1 - k;
            values[k] = decomposition.EigenValues[ascendingRank].Real;
            for (int j = 0; j < a.Rows; j++)
            {
                vectors[k, j] = decomposition.EigenVectors.At(j, ascendingRank);
            }
        }
    }
}
