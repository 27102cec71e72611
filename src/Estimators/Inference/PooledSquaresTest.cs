using MathNet.Numerics.Statistics;
using Sim.Estimators.Fits;
using Sim.Estimators.Solutions;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>D2 of least squares' statistics, which needs no likelihood (Li, Meng, Raghunathan and Rubin, 1991).</summary>
internal sealed class PooledSquaresTest(SemModel model, Workspace workspace) : IPooledTest
{
    private readonly List<double> statistics = [];
    private readonly int[] cases = new int[model.Groups.Count];

    /// <summary>Sums over the data sets, for each group.</summary>
    private readonly Moments[] observed =
    [
        .. model.Groups.Select(group => Moments.Zero(group.ObservedCount, workspace)),
    ];
    private readonly Moments[] implied =
    [
        .. model.Groups.Select(group => Moments.Zero(group.ObservedCount, workspace)),
    ];

    public void Add(Solution solution)
    {
        statistics.Add(LeastSquaresTest.Of(solution));
        foreach ((int group, LossBlock block) in solution.Blocks.Index())
        {
            cases[group] = block.Statistics.Cases;
            Vectors.AddScaled(observed[group].Covariance, 1, block.Statistics.Moments.Covariance);
            Vectors.AddScaled(implied[group].Covariance, 1, block.Implied.Observed.Covariance);
        }
    }

    public Misfit Misfit()
    {
        double count = statistics.Count;
        double varianceIncrease = (1 + 1 / count) * statistics.Select(Math.Sqrt).Variance();
        double pooled =
            (statistics.Average() - model.Df * varianceIncrease * (count + 1) / (count - 1)) / (1 + varianceIncrease);
        return new Misfit(model.Df == 0 ? 0 : Math.Max(0, pooled), model.Df);
    }

    /// <summary>Of the mean residuals. The formula does not depend on a common factor of the covariances.</summary>
    public double Srmr() =>
        model.Groups.Select((group, g) => cases[g] * IndexFormulas.Srmr(group, observed[g], implied[g], [])).Sum()
        / cases.Sum();
}
