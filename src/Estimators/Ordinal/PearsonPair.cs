namespace Sim.Estimators.Ordinal;

/// <summary>Two numeric variables, under the bivariate normal likelihood.</summary>
internal sealed class PearsonPair(NumericMargin first, NumericMargin second) : Pair(first, second)
{
    protected override (double Score, double Information) ScoreAt(double correlation)
    {
        double sum = 0;
        double squares = 0;
        for (int i = 0; i < first.Scores.Length; i++)
        {
            double score = ScoreOf(first.Scores[i], second.Scores[i], correlation);
            sum += score;
            squares += score * score;
        }
        return (sum, squares);
    }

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
            scores[i] = ScoreOf(first.Scores[i], second.Scores[i], correlation);
            if (scores[i] != 0)
            {
                Add(scores[i], first.Scores[i], second.Scores[i], first.Sd, onFirst);
                Add(scores[i], second.Scores[i], first.Scores[i], second.Sd, onSecond);
            }
        }
    }

    private static double ScoreOf(double x, double y, double r)
    {
        double unexplained = 1 - r * r;
        return double.IsNaN(x + y) ? 0 : (r + (x * y * (1 + r * r) - r * (x * x + y * y)) / unexplained) / unexplained;
    }
}
