using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Sim.Numerics;

/// <summary>The noncentral chi-square distribution, which MathNet lacks.</summary>
internal static class NoncentralChiSquare
{
    /// <summary>Poisson weights below this are left out.</summary>
    private const double Negligible = 1e-16;

    /// <summary>The root of a noncentral variable has a standard deviation of at most 1.</summary>
    private const double RootReach = 10;

    private const double RootAccuracy = 1e-9;

    /// <summary>
    /// A Poisson mixture of central distributions, summed both ways from the largest weight by recurrences (Benton and
    /// Krishnamoorthy, 2003).
    /// </summary>
    public static double Cdf(double x, double df, double noncentrality)
    {
        if (x <= 0)
        {
            return 0;
        }
        double half = x / 2;
        double rate = noncentrality / 2;
        double mode = Math.Floor(rate);
        double shape = df / 2 + mode;
        double modalWeight = Math.Exp(
            (mode > 0 ? mode * Math.Log(rate) : 0) - rate - SpecialFunctions.GammaLn(mode + 1)
        );
        double modalCdf = SpecialFunctions.GammaLowerRegularized(shape, half);

        // What the central distribution loses when its shape rises by 1.
        double modalStep = Math.Exp(shape * Math.Log(half) - half - SpecialFunctions.GammaLn(shape + 1));
        double sum = modalWeight * modalCdf;

        double weight = modalWeight;
        double cdf = modalCdf;
        double step = modalStep;
        for (int k = 1; weight > Negligible; k++)
        {
            weight *= rate / (mode + k);
            cdf -= step;
            step *= half / (shape + k);
            sum += weight * cdf;
        }

        weight = modalWeight;
        cdf = modalCdf;
        step = modalStep;
        for (int k = 0; k < mode && weight > Negligible; k++)
        {
            weight *= (mode - k) / rate;
            step *= (shape - k) / half;
            cdf += step;
            sum += weight * cdf;
        }
        return sum;
    }

    /// <summary>The noncentrality at which x has so much probability below it; 0 if it has less even there.</summary>
    public static double NoncentralityAt(double x, double df, double probability)
    {
        if (Cdf(x, df, 0) <= probability)
        {
            return 0;
        }

        // In roots the function is close to a normal distribution function, whatever the size of x.
        double Gap(double root) => Cdf(x, df, root * root) - probability;
        double centre = Math.Sqrt(Math.Max(0, x - df));
        double lowest = Math.Max(0, centre - RootReach - Math.Pow(df, 0.25));
        bool isFound = Brent.TryFindRoot(Gap, lowest, Math.Sqrt(x) + RootReach, RootAccuracy, 100, out double found);
        return isFound ? found * found : double.NaN;
    }
}
