using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>The normal likelihood of complete data, from their moments.</summary>
internal sealed class CompleteLikelihood(Moments sample, double cases, Workspace workspace) : IDiscrepancy
{
    private readonly Moments sums = Moments.Zero(sample.Size, workspace);

    public Matrix Precision { get; } = workspace.Matrix(sample.Size, sample.Size);

    /// <summary>The derivatives of a normal likelihood from the sums of the residuals and their products: -K s and (n K - K S K) / 2.</summary>
    public static void Pull(Moments sums, double cases, Matrix precision, Moments pull, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        pull.Mean.Clear();
        Products.AddProduct(-1, sums.Mean, precision, pull.Mean);
        pull.Covariance.Clear();
        Vectors.AddScaled(pull.Covariance, cases / 2, precision);
        Vectors.AddScaled(pull.Covariance, -0.5, Products.Sandwich(precision, sums.Covariance, workspace));
    }

    /// <summary>Whether a variable is constant or, to ten digits, a linear function of the others.</summary>
    public static bool IsSingular(Matrix covariance, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        return !Cholesky.TryFactor(workspace.Copy(covariance), 1e-10);
    }

    public double Evaluate(Moments implied)
    {
        var determinant = new LogProduct();
        implied.Covariance.CopyTo(Precision);
        if (!Inverse.TryPositiveDefinite(Precision, ref determinant))
        {
            return double.PositiveInfinity;
        }
        sample.CopyTo(sums);
        Vectors.AddScaled(sums.Mean, -1, implied.Mean);
        Products.AddTransposeProduct(1, sums.Mean, sums.Mean, sums.Covariance);
        Vectors.Scale(sums.Mean, cases);
        Vectors.Scale(sums.Covariance, cases);
        return (cases * (determinant.Log + sample.Size * Gaussian.LogTwoPi) + Vectors.Dot(Precision, sums.Covariance))
            / 2;
    }

    public void Pull(Moments pull) => Pull(sums, cases, Precision, pull, workspace);

    public void AddCurvature(ModelDerivatives derivatives, bool observed, Matrix curvature)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix z = workspace.Matrix(1, sample.Size);
        Matrix w = observed
            ? Products.Sandwich(Precision, sums.Covariance, workspace)
            : workspace.Matrix(sample.Size, sample.Size);
        Vectors.AddScaled(w, observed ? -cases / 2 : cases / 2, Precision);
        if (observed)
        {
            Products.AddProduct(1, sums.Mean, Precision, z);
        }
        derivatives.AddNormalCurvature(cases, Precision, w, z, curvature);
    }
}
