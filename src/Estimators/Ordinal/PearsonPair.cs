namespace Sim.Estimators.Ordinal;

/// <summary>Two numeric variables, under the bivariate normal likelihood.</summary>
internal sealed class PearsonPair(NumericMargin first, NumericMargin second) : CasewisePair(first, second)
{
    protected override double ScoreOf(int row, double correlation) =>
        ScoreOf(Numeric.Scores[row], second.Scores[row], correlation);

    protected override void WriteScores(
        double correlation,
        Span<double> scores,
        Span<double> onFirst,
        Span<double> onSecond
    )
    {
        void Add(double score, double own, double other, double sd, Span<double> products)
        {
            double residual = (own - correlation * other) / (1 - correlation * correlation);
            products[0] += score * residual / sd;
            products[1] += score * (own * residual - 1) / (2 * sd * sd);
        }
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] = ScoreOf(Numeric.Scores[i], second.Scores[i], correlation);
            if (scores[i] != 0)
            {
                Add(scores[i], Numeric.Scores[i], second.Scores[i], Numeric.Sd, onFirst);
                Add(scores[i], second.Scores[i], Numeric.Scores[i], second.Sd, onSecond);
            }
        }
    }

    private static double ScoreOf(double x, double y, double r)
    {
        double unexplained = 1 - r * r;
        return double.IsNaN(x + y) ? 0 : (r + (x * y * (1 + r * r) - r * (x * x + y * y)) / unexplained) / unexplained;
    }
}
