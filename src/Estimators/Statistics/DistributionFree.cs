using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Statistics;

/// <summary>Moments of complete data with Gamma, their covariance under any distribution (Browne, 1984).</summary>
internal static class DistributionFree
{
    /// <summary>With divisor N, for maximum likelihood.</summary>
    public static IStatistics ForLikelihood(IStatistics complete, Workspace workspace)
    {
        Matrix omega = Gamma((SampleMoments)complete, workspace);
        Vectors.Scale(omega, 1.0 / complete.Cases);
        return new EstimatedMoments(complete.Moments, complete.Cases, new(omega, Inverse: null), Outcome.Ok);
    }

    /// <summary>As lavaan has them for least squares: covariances with divisor N - 1, and no Gamma.</summary>
    public static IStatistics Unbiased(IStatistics complete, Workspace workspace)
    {
        Matrix covariance = workspace.Copy(complete.Moments.Covariance);
        Vectors.Scale(covariance, complete.Cases / (complete.Cases - 1.0));
        return new EstimatedMoments(complete.Moments with { Covariance = covariance }, complete.Cases, null, Outcome.Ok)
        {
            LosesOneCase = true,
        };
    }

    /// <summary>The same with Gamma / (N - 1), for a sandwich.</summary>
    public static IStatistics UnbiasedWithGamma(IStatistics complete, Workspace workspace)
    {
        Matrix omega = Gamma((SampleMoments)complete, workspace);
        Vectors.Scale(omega, 1 / (complete.Cases - 1.0));
        return (EstimatedMoments)Unbiased(complete, workspace) with { SamplingCovariance = new(omega, Inverse: null) };
    }

    /// <summary>The same with its inverse, for weights.</summary>
    public static IStatistics UnbiasedWithWeights(IStatistics complete, Workspace workspace)
    {
        var statistics = (EstimatedMoments)UnbiasedWithGamma(complete, workspace);
        Matrix omega = statistics.SamplingCovariance!.Omega;
        if (
            complete.Cases > omega.Rows
            && InformationMatrix.InvertLarge(workspace.Copy(omega), workspace) is Matrix inverse
        )
        {
            return statistics with { SamplingCovariance = new(omega, inverse) };
        }
        string reason =
            $"the weight matrix is singular: it needs many more cases than the {omega.Rows} moments, "
            + "and no variable with only two values";
        return statistics with { Outcome = new Outcome(Problems.Singular, reason) };
    }

    private static Matrix Gamma(SampleMoments complete, Workspace workspace)
    {
        int size = complete.Moments.Size;
        Matrix gamma = workspace.Matrix(Moments.PackedLength(size), Moments.PackedLength(size));
        using Workspace.Mark scope = workspace.Scope();
        var products = new CaseProducts(size, onDiagonal: 1, directions: null, gamma, workspace);
        products.Add(complete.Deviations, complete.Moments.Covariance);
        products.Finish();
        Vectors.Scale(gamma, 1.0 / complete.Cases);
        return gamma;
    }
}
