using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;

namespace Sim.Numerics;

/// <summary>The distribution of the product of two jointly normal variables (Craig, 1936).</summary>
internal sealed class NormalProduct
{
    private const double Reach = 8;
    private const int Nodes = 64;

    /// <summary>
    /// By Chebyshev's inequality, no quantile that is asked for lies further out, in standard deviations.
    /// </summary>
    private const double Farthest = 200;
    private const double Tolerance = 1e-8;

    private readonly (double Mean, double Sd) outer;
    private readonly (double Mean, double Sd) inner;
    private readonly double correlation;

    /// <summary>
    /// The integral is over the variable that is further from 0, which makes its integrand the smoother.
    /// </summary>
    public NormalProduct((double Mean, double Sd) first, (double Mean, double Sd) second, double correlation)
    {
        bool isFirstFurther = Math.Abs(first.Mean / first.Sd) >= Math.Abs(second.Mean / second.Sd);
        (outer, inner) = isFirstFurther ? (first, second) : (second, first);
        this.correlation = correlation;
    }

    public double Mean => outer.Mean * inner.Mean + correlation * outer.Sd * inner.Sd;

    public double Sd
    {
        get
        {
            double first = outer.Mean * inner.Sd;
            double second = inner.Mean * outer.Sd;
            double linear = first * first + second * second + 2 * correlation * first * second;
            return Math.Sqrt(linear + (1 + correlation * correlation) * Math.Pow(outer.Sd * inner.Sd, 2));
        }
    }

    /// <summary>
    /// The nodes crowd towards the point where the outer variable is 0, since the integrand turns sharply there.
    /// </summary>
    public double Cdf(double value)
    {
        double zero = Math.Clamp(-outer.Mean / outer.Sd, -Reach, Reach);
        double Towards(double end) =>
            end == zero
                ? 0
                : GaussLegendreRule.Integrate(
                    u => 2 * u * Math.Abs(end - zero) * Given(zero + (end - zero) * u * u, value),
                    0,
                    1,
                    Nodes
                );
        return Towards(-Reach) + Towards(Reach);
    }

    /// <summary>NaN if the search fails, as it does without a variance.</summary>
    public double Quantile(double share)
    {
        double Gap(double z) => Cdf(Mean + z * Sd) - share;
        double guess = Gaussian.Quantile(share);
        bool isFound =
            Brent.TryFindRoot(Gap, guess - 1, guess + 1, Tolerance, 100, out double root)
            || Brent.TryFindRoot(Gap, -Farthest, Farthest, Tolerance, 100, out root);
        return isFound ? Mean + root * Sd : double.NaN;
    }

    /// <summary>
    /// The density of the outer variable's standard score, times the chance that the product is at most the value.
    /// </summary>
    private double Given(double z, double value)
    {
        double factor = outer.Mean + outer.Sd * z;
        double mean = inner.Mean + correlation * inner.Sd * z;
        double sd = inner.Sd * Math.Sqrt(1 - correlation * correlation);
        return Gaussian.Density(z) * Gaussian.Cdf((value - factor * mean) / Math.Abs(factor * sd));
    }
}
