using Sim.Numerics;

namespace Sim.Generators.Marginals;

/// <summary>A discrete distribution: a value for each stretch between cuts of the normal score.</summary>
internal sealed class StepMarginal : Marginal
{
    private const int Halvings = 50;

    private readonly double[] cuts;
    private readonly double[] values;

    /// <param name="cuts">Increasing.</param>
    /// <param name="values">One more than the cuts.</param>
    public StepMarginal(double[] cuts, double[] values)
    {
        this.cuts = cuts;
        this.values = values;
        double[] below = [0, .. cuts.Select(Gaussian.Cdf), 1];
        Shape = Shape.Of(values, [.. below.Zip(below.Skip(1), (from, to) => to - from)]);
    }

    public override Shape Shape { get; }

    /// <summary>The first and the last, if the values count upwards in ones.</summary>
    public (int Lowest, int Highest)? Categories =>
        values.Index().All(each => each.Item == Math.Round(values[0]) + each.Index)
            ? ((int)values[0], (int)values[^1])
            : null;

    protected override double[] Hermite => field ??= Expand();

    /// <param name="values">Increasing.</param>
    /// <param name="chances">Positive, with a sum of 1.</param>
    public static StepMarginal WithChances(double[] values, double[] chances) =>
        new([.. Enumerable.Range(1, values.Length - 1).Select(k => Gaussian.Quantile(chances.Take(k).Sum()))], values);

    /// <summary>
    /// The categories 1, 2, ... of another's standard score. A cubic may cross a threshold three times.
    /// </summary>
    public static StepMarginal Cutting(Marginal source, double[] thresholds)
    {
        IReadOnlyList<double> scores = SmoothMarginal.Scores;
        List<(double At, int Change)> jumps = [];
        foreach (double threshold in thresholds)
        {
            bool IsAbove(double z) => source.StandardAt(z) > threshold;
            jumps.AddRange(
                scores
                    .Zip(scores.Skip(1))
                    .Where(ends => IsAbove(ends.First) != IsAbove(ends.Second))
                    .Select(ends => (Crossing(IsAbove, ends.First, ends.Second), IsAbove(ends.Second) ? 1 : -1))
            );
        }

        jumps.Sort();
        int first = 1 + thresholds.Count(threshold => source.StandardAt(scores[0]) > threshold);
        double ValueAfter(int count) => first + jumps.Take(count).Sum(jump => jump.Change);
        return new([.. jumps.Select(jump => jump.At)], [.. Enumerable.Range(0, jumps.Count + 1).Select(ValueAfter)]);
    }

    public override double ValueAt(double z)
    {
        int passed = 0;
        foreach (double cut in cuts)
        {
            passed += z > cut ? 1 : 0;
        }

        return values[passed];
    }

    /// <summary>The series of two such distributions converges too slowly at a high correlation.</summary>
    public override double Correlation(Marginal other, double r)
    {
        if (other is not StepMarginal steps || Math.Abs(r) <= TetrachoricSeries.Reach)
        {
            return base.Correlation(other, r);
        }

        IEnumerable<double> covariances =
            from own in cuts.Index()
            from theirs in steps.cuts.Index()
            select JumpAt(own.Index)
                * steps.JumpAt(theirs.Index)
                * Gaussian.IndicatorCovariance(own.Item, theirs.Item, r);
        return covariances.Sum() / (Shape.Sd * other.Shape.Sd);
    }

    private static double Crossing(Func<double, bool> isAbove, double low, double high)
    {
        bool startsAbove = isAbove(low);
        for (int k = 0; k < Halvings; k++)
        {
            double middle = (low + high) / 2;
            (low, high) = isAbove(middle) == startsAbove ? (middle, high) : (low, middle);
        }

        return low;
    }

    private double JumpAt(int cut) => values[cut + 1] - values[cut];

    private double[] Expand()
    {
        Matrix ofCuts = TetrachoricSeries.CoefficientsOf(cuts, new Workspace());
        var coefficients = new double[TetrachoricSeries.MostTerms];
        for (int cut = 0; cut < cuts.Length; cut++)
        {
            Vectors.AddScaled(coefficients, JumpAt(cut), ofCuts.Row(cut));
        }

        return coefficients;
    }
}
