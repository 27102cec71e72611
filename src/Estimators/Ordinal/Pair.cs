using Sim.Numerics;

namespace Sim.Estimators.Ordinal;

/// <summary>The likelihood of two variables in their correlation, with their margins held at their estimates.</summary>
internal abstract class Pair
{
    /// <summary>lavaan's.</summary>
    private const double Bound = 0.999;

    private const double Tolerance = 1e-7;
    private const int MostSteps = 200;

    protected virtual double Start => 0;

    /// <summary>
    /// The root of the score, by a scoring step and then secant steps, none past the middle of the bracket.
    /// </summary>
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

    /// <summary>Writes the cases' influence on the covariance at the maximum. False if there is none.</summary>
    public abstract bool TryWriteInfluence(double correlation, Column influence, Workspace workspace);

    /// <summary>The sums of the cases' scores and of their squares.</summary>
    protected abstract (double Score, double Information) ScoreAt(double correlation);
}
