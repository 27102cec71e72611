using MathNet.Numerics.LinearAlgebra;

namespace Sim.Numerics;

/// <summary>
/// The largest eigenvalues of a positive semidefinite matrix and their vectors, by subspace iteration with a Rayleigh-Ritz
/// step (Golub and Van Loan, 2013, section 8.2.4). Where that is slow to converge, MathNet decomposes the whole matrix.
/// </summary>
internal static class LeadingEigenvectors
{
    private const double Tolerance = 1e-10;
    private const int StepsInRound = 14;
    private const int MostRounds = 8;

    /// <summary>Fills the rows of <paramref name="vectors"/>, largest eigenvalue first.</summary>
    public static void Find(Matrix a, Span<double> values, Matrix vectors, Workspace workspace)
    {
        // Spare directions speed the wanted ones up.
        int width = Matrix.Padded(values.Length + 3);
        if (width >= a.Rows || !TryIterate(a, width, values, vectors, workspace))
        {
            Decompose(a, values, vectors);
        }
    }

    private static bool TryIterate(Matrix a, int width, Span<double> values, Matrix vectors, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix basis = workspace.Matrix(width, a.Rows),
            image = workspace.Matrix(width, a.Rows),
            columns = workspace.Matrix(a.Rows, width);
        Matrix small = workspace.Matrix(width, width),
            rotation = workspace.Matrix(values.Length, width),
            residuals = workspace.Matrix(values.Length, a.Rows);
        var start = new RandomStream(0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB, 1);
        for (int i = 0; i < width; i++)
        {
            start.FillNormal(basis.Row(i));
        }
        for (int round = 0; round < MostRounds; round++)
        {
            for (int step = 0; step < StepsInRound; step++)
            {
                Products.Multiply(basis, a, image);
                Products.Multiply(image, a, basis);
                basis.TransposeTo(columns);
                Products.Multiply(basis, columns, small);
                if (!Cholesky.TryFactor(small, 1e-12))
                {
                    return false;
                }
                Cholesky.SolveLower(small, basis);
            }
            basis.TransposeTo(columns);
            Products.Multiply(basis, a, image);
            Products.Multiply(image, columns, small);
            small.MirrorUpper();
            Decompose(small, values, rotation);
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
        var all = CreateMatrix.DenseOfArray(a.ToArray()).Evd(Symmetricity.Symmetric);
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = all.EigenValues[a.Rows - 1 - k].Real;
            for (int j = 0; j < a.Rows; j++)
            {
                vectors[k, j] = all.EigenVectors.At(j, a.Rows - 1 - k);
            }
        }
    }
}
