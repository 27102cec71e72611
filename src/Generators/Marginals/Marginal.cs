using MathNet.Numerics.RootFinding;
using Sim.Numerics;

namespace Sim.Generators.Marginals;

/// <summary>A distribution, as a function of one standard normal score.</summary>
internal abstract class Marginal
{
    private const double Tolerance = 1e-13;
    private const int MostIterations = 200;
    private const double NearlyOne = 0.99999;

    public static Marginal Normal { get; } = new SmoothMarginal(z => z);

    public abstract Shape Shape { get; }

    /// <summary>Its coefficients on He_k / sqrt(k!), from k = 1.</summary>
    protected abstract double[] Hermite { get; }

    /// <summary>A distribution for each skewness and kurtosis. Equal shapes share one.</summary>
    public static Marginal?[] OfShapes(double[] skewness, double[] kurtosis, Func<double, double, Marginal?> fit)
    {
        (double Skewness, double Kurtosis)[] shapes = [.. skewness.Zip(kurtosis)];
        var fitted = shapes.Distinct().ToDictionary(shape => shape, shape => fit(shape.Skewness, shape.Kurtosis));
        return Array.ConvertAll(shapes, shape => fitted[shape]);
    }

    public abstract double ValueAt(double z);

    public double StandardAt(double z) => (ValueAt(z) - Shape.Mean) / Shape.Sd;

    /// <summary>With another whose normal score correlates r with its own, by Mehler's formula.</summary>
    public virtual double Correlation(Marginal other, double r)
    {
        double[] own = Hermite;
        double[] others = other.Hermite;
        double sum = 0;
        for (int k = own.Length - 1; k >= 0; k--)
        {
            sum = r * (sum + own[k] * others[k]);
        }

        return sum / (Shape.Sd * other.Shape.Sd);
    }

    /// <summary>
    /// The correlation of the normal scores that gives the wanted one (Cario and Nelson, 1997); null if none does.
    /// </summary>
    public double? IntermediateCorrelation(Marginal other, double wanted)
    {
        if (wanted == 0 || (this == Normal && other == Normal))
        {
            return wanted;
        }

        double Gap(double r) => Correlation(other, r) - wanted;
        foreach (double reach in (double[])[TetrachoricSeries.Reach, NearlyOne])
        {
            double end = Math.Sign(wanted) * reach;
            if (
                Gap(end) * wanted >= 0
                && Brent.TryFindRoot(
                    Gap,
                    Math.Min(0, end),
                    Math.Max(0, end),
                    Tolerance,
                    MostIterations,
                    out double root
                )
            )
            {
                return root;
            }
        }

        return null;
    }
}
