using Sim.Numerics;

namespace Sim.Estimators.Ordinal;

/// <summary>A pair with a numeric variable, which has no table and so is summed case by case.</summary>
internal abstract class CasewisePair(NumericMargin first, Margin second) : Pair
{
    protected NumericMargin Numeric => first;

    public sealed override bool TryWriteInfluence(double correlation, Column influence, Workspace workspace)
    {
        Matrix own = workspace.Matrix(1, first.Scores.Length);
        Span<double> onFirst = workspace.Doubles(first.Rows.Length);
        Span<double> onSecond = workspace.Doubles(second.Rows.Length);
        WriteScores(correlation, own.Row(0), onFirst, onSecond);
        double information = Vectors.Dot(own, own);
        double sds = first.Sd * second.Sd;
        Vectors.Scale(own, sds / information);
        AddMargin(first, onFirst);
        AddMargin(second, onSecond);
        influence.CopyFrom(own.Row(0));
        return double.IsFinite(sds / information) && double.IsFinite(information);

        void AddMargin(Margin margin, ReadOnlySpan<double> products)
        {
            for (int k = 0; k < products.Length; k++)
            {
                // A covariance also moves with a numeric variable's variance itself.
                double direct = margin is NumericMargin && k == 1 ? correlation * sds / (2 * margin.Sd * margin.Sd) : 0;
                double factor = direct - sds * products[k] / information;
                Vectors.AddScaled(own.Vectors(0), factor, margin.Influence.Vectors(k));
            }
        }
    }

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

    /// <summary>
    /// Writes each case's score, and adds up its products with the pair's scores in the margins' estimates.
    /// </summary>
    protected abstract void WriteScores(
        double correlation,
        Span<double> scores,
        Span<double> onFirst,
        Span<double> onSecond
    );
}
