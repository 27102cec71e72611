using Sim.Numerics;

namespace Sim.Generators.Marginals;

/// <summary>
/// A continuous distribution. Its moments come from the trapezoid rule, whose error on such integrands is that of
/// rounding.
/// </summary>
internal sealed class SmoothMarginal : Marginal
{
    private const double Step = 0.004;
    private const int StepsEachWay = 3000;

    private readonly Func<double, double> transform;
    private readonly double[] values;

    public SmoothMarginal(Func<double, double> transform)
    {
        this.transform = transform;
        values = [.. Scores.Select(transform)];
        Shape = Shape.Of(values, Chances);
    }

    /// <summary>The grid of normal scores.</summary>
    public static IReadOnlyList<double> Scores { get; } =
    [.. Enumerable.Range(-StepsEachWay, 2 * StepsEachWay + 1).Select(k => k * Step)];

    public override Shape Shape { get; }

    protected override double[] Hermite => field ??= Expand();

    private static IReadOnlyList<double> Chances { get; } = [.. Scores.Select(z => Step * Gaussian.Density(z))];

    public override double ValueAt(double z) => transform(z);

    private double[] Expand()
    {
        var coefficients = new double[TetrachoricSeries.MostTerms];
        double[] roots = [.. Enumerable.Range(0, coefficients.Length + 1).Select(k => Math.Sqrt(k))];
        for (int i = 0; i < values.Length; i++)
        {
            double z = Scores[i];
            double previous = 0;
            double last = Chances[i] * (values[i] - Shape.Mean);
            for (int k = 0; k < coefficients.Length; k++)
            {
                double next = (z * last - roots[k] * previous) / roots[k + 1];
                coefficients[k] += next;
                previous = last;
                last = next;
            }
        }

        return coefficients;
    }
}
