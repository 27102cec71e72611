using Sim.Estimators.Normal;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>A statistic, its degrees of freedom, and its mean if the model holds.</summary>
internal readonly record struct Discrepancy(double Statistic, double Df, double Expected)
{
    /// <summary>For what is taken to be chi-square.</summary>
    public Discrepancy(double statistic, double df)
        : this(statistic, df, df) { }

    /// <summary>The estimate of the noncentrality, which may be negative.</summary>
    public double Excess => Statistic - Expected;
}

/// <summary>The formulas of the fit indices. A robust index differs only in what is expected (Savalei, 2018).</summary>
internal static class IndexFormulas
{
    /// <summary>Bentler (1990).</summary>
    public static double Cfi(Discrepancy model, Discrepancy baseline)
    {
        double own = Math.Max(0, model.Excess);
        double most = Math.Max(own, baseline.Excess);
        return most == 0 ? 1 : 1 - own / most;
    }

    /// <summary>Tucker and Lewis (1973).</summary>
    public static double Tli(Discrepancy model, Discrepancy baseline)
    {
        double most = baseline.Excess * model.Df;
        return most == 0 ? 1 : 1 - model.Excess * baseline.Df / most;
    }

    /// <summary>Steiger and Lind (1980).</summary>
    public static double Rmsea(Discrepancy model, double cases) =>
        model.Df == 0 ? 0 : Math.Sqrt(Math.Max(0, model.Excess) / (model.Df * cases));

    /// <summary>By inverting the noncentral distribution (Browne and Cudeck, 1993).</summary>
    /// <param name="test">A statistic that is taken for chi-square.</param>
    /// <param name="cases">N, over any factor by which the statistic was divided.</param>
    /// <param name="level">Of the interval.</param>
    public static (double Lower, double Upper) RmseaLimits(Discrepancy test, double cases, double level)
    {
        if (!double.IsFinite(test.Statistic + test.Df))
        {
            return (double.NaN, double.NaN);
        }
        double LimitAt(double probability) =>
            test.Df < 1
                ? 0
                : Math.Sqrt(
                    NoncentralChiSquare.NoncentralityAt(test.Statistic, test.Df, probability) / (test.Df * cases)
                );
        return (LimitAt((1 + level) / 2), LimitAt((1 - level) / 2));
    }

    /// <summary>The mean over the groups, weighted by their cases.</summary>
    public static double Srmr(Solution solution)
    {
        static double Of(IStatistics statistics, ImpliedMoments implied) =>
            Srmr(implied.Model, statistics.Moments, implied.Observed, statistics.UnknownPairs);
        return solution.Blocks.Sum(block =>
            Of(block.Statistics, block.Implied) * ((double)block.Statistics.Cases / solution.Cases)
        );
    }

    /// <summary>
    /// Bentler's (1995), with the means. It leaves out the model's correlates, and the covariances that are unknown.
    /// With ordered variables, lavaan counts a residual of 0 for each variance, and none for the means.
    /// </summary>
    public static double Srmr(SemModel model, Moments observed, Moments implied, IReadOnlyList<UnknownPair> unknown)
    {
        int size = model.ObservedCount - model.Table.Correlates.Count;
        double Square(int j, int k) =>
            Math.Pow(observed.Covariance[j, k] - implied.Covariance[j, k], 2)
            / (observed.Covariance[j, j] * observed.Covariance[k, k]);
        double sum = 0;
        int count = 0;
        for (int j = 0; j < size; j++)
        {
            bool hasOwnMoments = model.Responses is null;
            sum += hasOwnMoments
                ? Math.Pow(observed.Mean[0, j] - implied.Mean[0, j], 2) / observed.Covariance[j, j]
                : 0;
            count++;
            for (int k = hasOwnMoments ? j : j + 1; k < size; k++)
            {
                if (unknown.Count == 0 || !IsAmong(j, k, unknown))
                {
                    sum += Square(j, k);
                    count++;
                }
            }
        }
        return Math.Sqrt(sum / count);
    }

    private static bool IsAmong(int j, int k, IReadOnlyList<UnknownPair> pairs) =>
        pairs.Any(pair => (pair.First, pair.Second) == (j, k) || (pair.First, pair.Second) == (k, j));
}
