using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Generators.Populations;

/// <summary>
/// Normal variables cut into categories 1, 2, ...: one more for each threshold that the standard score exceeds.
/// </summary>
internal sealed class OrdinalPopulation : IPopulation
{
    private readonly NormalPopulation underlying;
    private readonly double[] thresholds;

    public OrdinalPopulation(NormalPopulation underlying, double[] thresholds)
    {
        this.underlying = underlying;
        this.thresholds = thresholds;
        Moments = Moments.Zero(underlying.Variables.Count);
        Moments.Mean.Row(0).Fill(1 + thresholds.Sum(threshold => Gaussian.Cdf(-threshold)));
        Dictionary<double, double> covariances = [];
        for (int i = 0; i < Moments.Size; i++)
        {
            for (int j = 0; j < Moments.Size; j++)
            {
                double correlation = underlying.Correlations[i, j];
                if (!covariances.TryGetValue(correlation, out double covariance))
                {
                    covariance = CovarianceAt(correlation);
                    covariances[correlation] = covariance;
                }
                Moments.Covariance[i, j] = covariance;
            }
        }
    }

    public IReadOnlyList<string> Variables => underlying.Variables;

    public Moments Moments { get; }

    public Matrix? NormalCorrelations => underlying.Correlations;

    public double LargestCovariance(int first, bool firstReversed, int second, bool secondReversed)
    {
        IEnumerable<double> passing = thresholds.Select(threshold => Gaussian.Cdf(-threshold));
        return Comonotone.Covariance(passing, firstReversed, passing, secondReversed);
    }

    public bool IsReshaped(int variable) => true;

    public (int Lowest, int Highest)? CategoriesOf(int variable) => (1, thresholds.Length + 1);

    public bool HasThresholdAt(double score) => thresholds.Any(threshold => Math.Abs(threshold - score) < 1e-9);

    public Draw Draw(int cases, RandomStream random, Workspace workspace)
    {
        Draw draw = underlying.Draw(cases, random, workspace);
        for (int i = 0; i < cases; i++)
        {
            Span<double> scores = draw.Standard.Row(i);
            Span<double> categories = draw.Values.Row(i);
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

    /// <summary>A category is a sum of indicators, one for each threshold, so their covariances add up.</summary>
    private double CovarianceAt(double correlation) =>
        thresholds.Sum(s => thresholds.Sum(t => Gaussian.IndicatorCovariance(s, t, correlation)));
}
