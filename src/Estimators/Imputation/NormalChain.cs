using Sim.Estimators.Normal;
using Sim.Numerics;

namespace Sim.Estimators.Imputation;

/// <summary>
/// The state of data augmentation: completed data, and a mean and precision. No covariance matrix is ever inverted.
/// </summary>
internal sealed class NormalChain
{
    private const double SmallestPivotShare = 1e-12;

    private readonly Workspace workspace;
    private readonly Matrix origin;
    private readonly CompletedData completed;
    private readonly MissingValueDraws draws;

    public NormalChain(
        Matrix data,
        MissingPatterns patterns,
        Matrix startMean,
        Matrix startPrecision,
        Workspace workspace
    )
    {
        this.workspace = workspace;
        origin = startMean;
        Mean = workspace.Matrix(1, data.Columns);
        Precision = workspace.Copy(startPrecision);
        completed = new CompletedData(data, origin, patterns, workspace);
        draws = new MissingValueDraws(completed, data.Columns, patterns, workspace);
    }

    /// <summary>Less the starting mean.</summary>
    public Matrix Mean { get; }

    public Matrix Precision { get; }

    /// <summary>The I-step.</summary>
    public bool TryDrawMissing(RandomStream random) => draws.TryDraw(Mean, Precision, random);

    /// <summary>
    /// The P-step. With the scatter U'U and Bartlett's triangle B of a standard Wishart on n - 1 df, the precision is
    /// T'T for T = B U'^-1, and the mean is that of the data plus U' B^-1 z / root n.
    /// </summary>
    public bool TryDrawParameters(RandomStream random)
    {
        using Workspace.Mark scope = workspace.Scope();
        int size = Mean.Columns;
        int cases = completed.Cases;
        Matrix scatter = workspace.Matrix(size, size);
        Matrix inverse = workspace.Matrix(size, size);
        Matrix bartlett = workspace.Matrix(size, size);
        Matrix root = workspace.Matrix(size, size);
        Matrix z = workspace.Matrix(1, size);
        completed.Summarise(Mean, scatter);
        if (!Cholesky.TryFactor(scatter, SmallestPivotShare))
        {
            return false;
        }
        inverse.AddToDiagonal(1);
        Cholesky.SolveLower(scatter, inverse);
        for (int i = size - 1; i >= 0; i--)
        {
            random.FillNormal(bartlett.Row(i)[(i + 1)..]);
            bartlett[i, i] = Math.Sqrt(random.ChiSquare(cases - 1 - i));
            z[0, i] = (random.Normal() - Vectors.Dot(bartlett.Vectors(i), z.Vectors(0))) / bartlett[i, i];
        }
        Products.AddTriangularProduct(bartlett, inverse, root);
        Precision.Clear();
        Products.AddCrossProduct(1, root, Precision);
        Products.AddProduct(1 / Math.Sqrt(cases), z, scatter, Mean);
        return true;
    }

    /// <summary>Writes the current imputations into a copy of the items.</summary>
    public void Fill(Matrix copy, ScoreRange[] ranges)
    {
        Holes holes = completed.Holes;
        for (int hole = 0; hole < holes.Count; hole++)
        {
            int i = holes.Rows[hole];
            int j = holes.Columns[hole];
            copy[i, j] = ranges[j].ToScore(completed.Imputed[0, hole] + origin[0, j]);
        }
    }
}
