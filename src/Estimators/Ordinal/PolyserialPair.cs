using Sim.Numerics;

namespace Sim.Estimators.Ordinal;

/// <summary>A numeric variable and an ordered one (Olsson, Drasgow and Dorans, 1982).</summary>
internal sealed class PolyserialPair(NumericMargin numeric, OrderedMargin ordered) : CasewisePair(numeric, ordered)
{
    /// <summary>Stands for the infinite outer thresholds, where no density is left.</summary>
    private const double Far = 1e3;

    private const double SmallestChance = 1e-300;

    private readonly double[] limits = [-Far, .. ordered.Thresholds, Far];

    protected override double ScoreOf(int row, double correlation) => ScoresOf(row, correlation).OfCorrelation;

    protected override void WriteScores(
        double correlation,
        Span<double> scores,
        Span<double> onFirst,
        Span<double> onSecond
    )
    {
        for (int i = 0; i < scores.Length; i++)
        {
            (scores[i], double ofLower, double ofUpper) = ScoresOf(i, correlation);
            if (scores[i] == 0)
            {
                continue;
            }
            double z = Numeric.Scores[i];
            double residual = z + correlation * (ofLower + ofUpper);
            onFirst[0] += scores[i] * residual / Numeric.Sd;
            onFirst[1] += scores[i] * (z * residual - 1) / (2 * Numeric.Sd * Numeric.Sd);
            int category = ordered.Categories[i];
            if (category > 0)
            {
                onSecond[category - 1] += scores[i] * ofLower;
            }
            if (category < onSecond.Length)
            {
                onSecond[category] += scores[i] * ofUpper;
            }
        }
    }

    /// <summary>A case's scores in the correlation and in the two thresholds of its category.</summary>
    private (double OfCorrelation, double OfLower, double OfUpper) ScoresOf(int row, double r)
    {
        double z = Numeric.Scores[row];
        int category = ordered.Categories[row];
        if (double.IsNaN(z) || category == ordered.Count)
        {
            return default;
        }
        double sd = Math.Sqrt(1 - r * r);
        double lower = (limits[category] - r * z) / sd;
        double upper = (limits[category + 1] - r * z) / sd;

        // The difference is taken in the nearer tail, where it keeps its digits.
        double chance =
            lower > 0 ? Gaussian.Cdf(-lower) - Gaussian.Cdf(-upper) : Gaussian.Cdf(upper) - Gaussian.Cdf(lower);
        double perDensity = 1 / (sd * Math.Max(chance, SmallestChance));
        double ofLower = -Gaussian.Density(lower) * perDensity;
        double ofUpper = Gaussian.Density(upper) * perDensity;
        double ofCorrelation =
            (ofLower * (r * limits[category] - z) + ofUpper * (r * limits[category + 1] - z)) / (sd * sd);
        return (ofCorrelation, ofLower, ofUpper);
    }
}
