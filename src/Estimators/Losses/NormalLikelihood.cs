using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Statistics;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Losses;

/// <summary>The normal likelihood of complete data, from their moments.</summary>
internal sealed class NormalLikelihood(IStatistics statistics, Workspace workspace) : ICaseLikelihood
{
    /// <summary>A variable with less than this share of its variance left is a linear function of the others.</summary>
    private const double SingularBelow = 1e-10;

    private readonly Moments sample = statistics.Moments;
    private readonly double cases = statistics.Cases;
    private readonly Matrix precision = workspace.Matrix(statistics.Moments.Size, statistics.Moments.Size);

    /// <summary>Of the residuals and of their products.</summary>
    private readonly Moments sums = Moments.Zero(statistics.Moments.Size, workspace);

    public IStatistics Statistics => statistics;

    public Outcome Obstacle(bool isSaturated)
    {
        using Workspace.Mark scope = workspace.Scope();
        bool isRegular =
            cases > sample.Size
            && !sample.HasConstant
            && Cholesky.TryFactor(workspace.Copy(sample.Covariance), SingularBelow);
        return isRegular ? Outcome.Ok : Outcome.SingularData;
    }

    public double SaturatedValue()
    {
        using Workspace.Mark scope = workspace.Scope();
        return new NormalLikelihood(statistics, workspace).Evaluate(sample);
    }

    public double Evaluate(Moments implied)
    {
        var determinant = new LogProduct();
        implied.Covariance.CopyTo(precision);
        if (!Inverse.TryPositiveDefinite(precision, ref determinant))
        {
            return double.PositiveInfinity;
        }
        sample.CopyTo(sums);
        Vectors.AddScaled(sums.Mean, -1, implied.Mean);
        Products.AddTransposeProduct(1, sums.Mean, sums.Mean, sums.Covariance);
        Vectors.Scale(sums.Mean, cases);
        Vectors.Scale(sums.Covariance, cases);
        double normalizer = cases * (determinant.Log + sample.Size * Gaussian.LogTwoPi);
        return (normalizer + Vectors.Dot(precision, sums.Covariance)) / 2;
    }

    public void Gradient(Moments gradient) => Likelihood.Gradient(sums, cases, precision, gradient, workspace);

    /// <summary>Observed, z = K s and W = K S K - n K / 2. In expectation, z = 0 and W = n K / 2.</summary>
    public void AddHessian(ModelDerivatives derivatives, bool observed, Matrix hessian)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix z = workspace.Matrix(1, sample.Size);
        Matrix w;
        if (observed)
        {
            Products.AddProduct(1, sums.Mean, precision, z);
            w = Products.Sandwich(precision, sums.Covariance, workspace);
            Vectors.AddScaled(w, -cases / 2, precision);
        }
        else
        {
            w = workspace.Matrix(sample.Size, sample.Size);
            Vectors.AddScaled(w, cases / 2, precision);
        }
        derivatives.AddNormalHessian(cases, precision, w, z, hessian);
    }

    public Matrix Weight() => SaturatedInformation.OfOneCase(precision, workspace);

    public Matrix ScoreProducts(ModelDerivatives derivatives)
    {
        Matrix deviations = ((SampleMoments)statistics).Deviations;
        Matrix origin = workspace.Matrix(1, sample.Size);
        Vectors.AddScaled(origin, -1 / cases, sums.Mean);
        return derivatives.Collect(
            CompleteScores.OuterProducts(deviations, origin, precision, derivatives.Factors(), workspace)
        );
    }

    /// <summary>Half the sum of the number of variables and their kurtosis.</summary>
    public double SaturatedTrace() =>
        statistics is SampleMoments complete ? (sample.Size + complete.Kurtosis(workspace)) / 2 : double.NaN;
}
