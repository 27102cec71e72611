using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Interpolation;
using Sim.Numerics;

namespace Sim.Generators.Marginals;

/// <summary>The usual distributions, each as its quantile at the normal distribution function.</summary>
internal static class NamedMarginals
{
    /// <summary>A tabulated quantile is held still beyond this normal score, which has a chance of 3e-14.</summary>
    private const double Reach = 7.5;
    private const int Knots = 1500;
    private const double NegligibleChance = 1e-12;

    public static Marginal Uniform() => new SmoothMarginal(Gaussian.Cdf);

    public static Marginal Exponential() => new SmoothMarginal(z => -Math.Log(Gaussian.Cdf(-z)));

    public static Marginal Lognormal(double sdOfLog) => new SmoothMarginal(z => Math.Exp(sdOfLog * z));

    public static Marginal StudentT(double df)
    {
        double BothTails(double t) => SpecialFunctions.BetaRegularized(df / 2, 0.5, df / (df + t * t));
        return Tabulated(z => Math.Sign(z) * Solved(t => BothTails(t) < 2 * Gaussian.Cdf(-Math.Abs(z))));
    }

    public static Marginal ChiSquare(double df) =>
        Tabulated(z =>
            Solved(x =>
                z < 0
                    ? SpecialFunctions.GammaLowerRegularized(df / 2, x / 2) > Gaussian.Cdf(z)
                    : SpecialFunctions.GammaUpperRegularized(df / 2, x / 2) < Gaussian.Cdf(-z)
            )
        );

    public static Marginal Counts(double mean)
    {
        double[] values =
        [
            .. Enumerable
                .Range(0, int.MaxValue)
                .SkipWhile(count => Poisson.PMF(mean, count) < NegligibleChance)
                .TakeWhile(count => Poisson.PMF(mean, count) >= NegligibleChance),
        ];
        return StepMarginal.WithChances(values, [.. values.Select(count => Poisson.PMF(mean, (int)count))]);
    }

    /// <summary>A spline takes the place of a root search for every value drawn.</summary>
    private static SmoothMarginal Tabulated(Func<double, double> quantile)
    {
        double[] scores = Generate.LinearSpaced(Knots, -Reach, Reach);
        CubicSpline spline = CubicSpline.InterpolatePchipSorted(scores, Array.ConvertAll(scores, z => quantile(z)));
        return new SmoothMarginal(z => spline.Interpolate(Math.Clamp(z, -Reach, Reach)));
    }

    /// <summary>The least positive number that is beyond a quantile, by halving on the scale of logarithms.</summary>
    private static double Solved(Func<double, bool> isBeyond)
    {
        const int Halvings = 56;
        double low = -100;
        double high = 20;
        for (int k = 0; k < Halvings; k++)
        {
            double middle = (low + high) / 2;
            (low, high) = isBeyond(Math.Exp(middle)) ? (low, middle) : (middle, high);
        }

        return Math.Exp(high);
    }
}
