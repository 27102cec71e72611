using Sim.Numerics;

namespace Sim.Estimators.Ordinal;

/// <summary>The likelihood of two variables in their correlation, with their margins held at their estimates.</summary>
internal abstract class Pair(Margin first, Margin second)
{
    /// <summary>lavaan's.</summary>
    private const double Bound = 0.999;

    private const double Tolerance = 1e-7;
    private const int MostSteps = 200;

    protected virtual double Start => 0;

    /// <summary>The root of the score, by a scoring step and then secant steps, none past the middle of the bracket.</summary>
    public double Maximum()
    {
        double low = -Bound;
        double high = Bound;
        double point = Start;
        double lastPoint = double.NaN;
        double lastScore = double.NaN;
        for (int step = 0; step < MostSteps && !(Math.Abs(point - lastPoint) < Tolerance); step++)
        {
            (double score, double information) = ScoreAt(point);
            if (!(Math.Abs(score) > 0))
            {
                break;
            }
            (low, high) = score > 0 ? (point, high) : (low, point);
            double secant = (lastScore - score) / (point - lastPoint);
            (lastPoint, lastScore) = (point, score);
            point = Math.Clamp(
                point + score / (secant > 0 ? secant : information),
                (low + point) / 2,
                (point + high) / 2
            );
        }
        return point;
    }

    /// <summary>Writes the cases' influence on the covariance in a row, from that on the margins. False if there is none.</summary>
    public bool TryWriteInfluence(double correlation, Matrix influence, int row, Workspace workspace)
    {
        Span<double> onFirst = workspace.Doubles(first.Rows.Length);
        Span<double> onSecond = workspace.Doubles(second.Rows.Length);
        WriteScores(correlation, influence.Row(row), onFirst, onSecond);
        Span<Lanes> own = influence.Vectors(row);
        double information = Vectors.Dot(own, own);
        double sds = first.Sd * second.Sd;
        Vectors.Scale(own, sds / information);
        AddMargin(first, onFirst);
        AddMargin(second, onSecond);
        return double.IsFinite(sds / information) && double.IsFinite(information);

        void AddMargin(Margin margin, ReadOnlySpan<double> products)
        {
            for (int k = 0; k < products.Length; k++)
            {
                // A covariance also moves with a numeric variable's variance itself.
                double direct = margin is NumericMargin && k == 1 ? correlation * sds / (2 * margin.Sd * margin.Sd) : 0;
                Vectors.AddScaled(
                    influence.Vectors(row),
                    direct - sds * products[k] / information,
                    influence.Vectors(margin.Rows[k])
                );
            }
        }
    }

    /// <summary>The sums of the cases' scores and of their squares.</summary>
    protected abstract (double Score, double Information) ScoreAt(double correlation);

    /// <summary>Writes each case's score, and adds up its products with the pair's scores in the margins' estimates.</summary>
    protected abstract void WriteScores(
        double correlation,
        Span<double> scores,
        Span<double> onFirst,
        Span<double> onSecond
    );
}
