using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Generators.Populations;

/// <summary>
/// Normal variables cut into categories 1, 2, ...: one more for each threshold that the standard score exceeds. A
/// variable without thresholds stays as it is.
/// </summary>
internal sealed class OrdinalPopulation : IPopulation
{
    private readonly NormalPopulation underlying;

    public OrdinalPopulation(NormalPopulation underlying, double[][] thresholds)
    {
        this.underlying = underlying;
        Responses = Responses.Of(underlying.Moments, thresholds);
        Moments = Moments.Zero(underlying.Variables.Count);
        int[] kinds = [.. thresholds.Select(own => Array.FindIndex(thresholds, other => other.SequenceEqual(own)))];
        Dictionary<(int, int, double), double> known = [];
        for (int i = 0; i < Moments.Size; i++)
        {
            Moments.Mean[0, i] = IsReshaped(i) ? 1 + ChancesOfPassing(i).Sum() : underlying.Moments.Mean[0, i];
            for (int j = i; j < Moments.Size; j++)
            {
                double correlation = underlying.Correlations[i, j];
                if (!known.TryGetValue((kinds[i], kinds[j], correlation), out double covariance))
                {
                    covariance = CovarianceAt(i, j, correlation);
                    known[(kinds[i], kinds[j], correlation)] = covariance;
                }
                Moments.Covariance.SetSymmetric(i, j, covariance * UnitOf(i) * UnitOf(j));
            }
        }
    }

    public IReadOnlyList<string> Variables => underlying.Variables;

    public Moments Moments { get; }

    public Responses Responses { get; }

    public Matrix? NormalCorrelations => underlying.Correlations;

    private double[][] Thresholds => Responses.Thresholds;

    public double LargestCovariance(int first, bool firstReversed, int second, bool secondReversed) =>
        IsReshaped(first) && IsReshaped(second)
            ? Comonotone.Covariance(ChancesOfPassing(first), firstReversed, ChancesOfPassing(second), secondReversed)
            : CovarianceAt(first, second, 1) * UnitOf(first) * UnitOf(second);

    public bool IsReshaped(int variable) => Responses.IsCut(variable);

    public (int Lowest, int Highest)? CategoriesOf(int variable) => Responses.CategoriesOf(variable);

    public bool HasThresholdAt(int variable, double score) =>
        Thresholds[variable].Any(threshold => Math.Abs(threshold - score) < 1e-9);

    public Draw Draw(int cases, RandomStream random, Workspace workspace)
    {
        Draw draw = underlying.Draw(cases, random, workspace);
        Responses.Cut(draw.Standard, draw.Values);
        return draw;
    }

    private IEnumerable<double> ChancesOfPassing(int variable) =>
        Thresholds[variable].Select(threshold => Gaussian.Cdf(-threshold));

    private double UnitOf(int variable) =>
        IsReshaped(variable) ? 1 : Math.Sqrt(underlying.Moments.Covariance[variable, variable]);

    /// <summary>
    /// Of categories or standard scores. A category is a sum of indicators, one for each threshold, so their covariances
    /// add up. That of an indicator with its own standard score is the density at its threshold.
    /// </summary>
    private double CovarianceAt(int first, int second, double correlation)
    {
        double SlopeOf(int variable) => IsReshaped(variable) ? Thresholds[variable].Sum(Gaussian.Density) : 1;
        return IsReshaped(first) && IsReshaped(second)
            ? Thresholds[first].Sum(s => Thresholds[second].Sum(t => Gaussian.IndicatorCovariance(s, t, correlation)))
            : correlation * SlopeOf(first) * SlopeOf(second);
    }
}
