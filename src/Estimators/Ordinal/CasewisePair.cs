namespace Sim.Estimators.Ordinal;

/// <summary>A pair with a numeric variable, which has no table and so is summed case by case.</summary>
internal abstract class CasewisePair(NumericMargin first, Margin second) : Pair(first, second)
{
    protected NumericMargin Numeric => first;

    protected sealed override (double Score, double Information) ScoreAt(double correlation)
    {
        double sum = 0;
        double squares = 0;
        for (int i = 0; i < first.Scores.Length; i++)
        {
            double score = ScoreOf(i, correlation);
            sum += score;
            squares += score * score;
        }
        return (sum, squares);
    }

    /// <summary>0 for a case that lacks either variable.</summary>
    protected abstract double ScoreOf(int row, double correlation);
}
