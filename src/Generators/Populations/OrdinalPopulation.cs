using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Generators.Populations;

/// <summary>Normal variables cut into categories 1, 2, ...: one more for each threshold that the standard score exceeds.</summary>
internal sealed class OrdinalPopulation : IPopulation
{
    private readonly NormalPopulation underlying;
    private readonly double[] thresholds;

    public OrdinalPopulation(NormalPopulation underlying, double[] thresholds)
    {
        (this.underlying, this.thresholds, Moments) = (
            underlying,
            thresholds,
            Moments.Zero(underlying.Variables.Count)
        );
        Moments.Mean.Row(0).Fill(1 + thresholds.Sum(threshold => Gaussian.Cdf(-threshold)));
        Dictionary<double, double> covariances = [];
        for (int i = 0; i < Moments.Size; i++)
        {
            for (int j = 0; j < Moments.Size; j++)
            {
                double correlation = underlying.Correlations[i, j];
                if (!covariances.TryGetValue(correlation, out double covariance))
                {
                    covariances[correlation] = covariance = thresholds.Sum(s =>
                        thresholds.Sum(t => Gaussian.IndicatorCovariance(s, t, correlation))
                    );
                }
                Moments.Covariance[i, j] = covariance;
            }
        }
    }

    public IReadOnlyList<string> Variables => underlying.Variables;

    public Moments Moments { get; }

    public Matrix? NormalCorrelations => underlying.Correlations;

    public double LargestCovariance(int first, bool firstReversed, int second, bool secondReversed) =>
        Comonotone.Covariance(
            thresholds.Select(cut => Gaussian.Cdf(-cut)),
            firstReversed,
            thresholds.Select(cut => Gaussian.Cdf(-cut)),
            secondReversed
        );

    public Draw Draw(int cases, RandomStream random, Workspace workspace)
    {
        Draw draw = underlying.Draw(cases, random, workspace);
        for (int i = 0; i < cases; i++)
        {
            Span<double> scores = draw.Standard.Row(i),
                categories = draw.Values.Row(i);
            for (int j = 0; j < scores.Length; j++)
            {
                int category = 1;
                foreach (double threshold in thresholds)
                {
                    category += scores[j] > threshold ? 1 : 0;
                }
                categories[j] = category;
            }
        }
        return draw;
    }
}
