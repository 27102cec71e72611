using Sim.Estimators.Statistics;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Losses;

/// <summary>What the normal likelihoods of complete and incomplete data share.</summary>
internal static class Likelihood
{
    /// <summary>The one that the statistics call for.</summary>
    public static ILoss Of(IStatistics statistics, Workspace workspace) =>
        statistics is IncompleteData data
            ? new FullInformationLikelihood(data, workspace)
            : new NormalLikelihood(statistics, workspace);

    /// <summary>From the sums s of the residuals and S of their products: -K s and (n K - K S K) / 2.</summary>
    public static void Gradient(Moments sums, double cases, Matrix precision, Moments gradient, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        gradient.Mean.Clear();
        Products.AddProduct(-1, sums.Mean, precision, gradient.Mean);
        gradient.Covariance.Clear();
        Vectors.AddScaled(gradient.Covariance, cases / 2, precision);
        Vectors.AddScaled(gradient.Covariance, -0.5, Products.Sandwich(precision, sums.Covariance, workspace));
    }
}
