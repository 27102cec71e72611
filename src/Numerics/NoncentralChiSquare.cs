using MathNet.Numerics;

namespace Sim.Numerics;

/// <summary>The noncentral chi-square distribution, which MathNet lacks.</summary>
internal static class NoncentralChiSquare
{
    /// <summary>Poisson weights below this are left out.</summary>
    private const double Negligible = 1e-16;

    /// <summary>The root of a noncentral variable has a standard deviation of at most 1.</summary>
    private const double RootReach = 10;

    /// <summary>Newton's method doubles the digits, so a last step of this size leaves about twelve.</summary>
    private const double LastStep = 1e-6;

    private const int MostSteps = 200;

    public static double Cdf(double x, double df, double noncentrality) => CdfWithSlope(x, df, noncentrality).Value;

    /// <summary>The noncentrality at which x has so much probability below it; 0 if it has less even there.</summary>
    public static double NoncentralityAt(double x, double df, double probability)
    {
        if (x <= 0 || SpecialFunctions.GammaLowerRegularized(df / 2, x / 2) <= probability)
        {
            return 0;
        }

        // Newton's method from the normal approximation, which falls back on bisection.
        double lowest = 0;
        double highest = Math.Pow(Math.Sqrt(x) + RootReach, 2);
        double z = Gaussian.Quantile(probability);
        double point = x - df + 2 * z * z - z * Math.Sqrt(Math.Max(0, 4 * x - 2 * df + 4 * z * z));
        for (int step = 0; step < MostSteps; step++)
        {
            point = point > lowest && point < highest ? point : Math.Min(2 * lowest + 1, (lowest + highest) / 2);
            (double value, double slope) = CdfWithSlope(x, df, point);
            lowest = value > probability ? point : lowest;
            highest = value > probability ? highest : point;
            double change = (probability - value) / slope;
            point += change;
            if (Math.Abs(change) < LastStep * Math.Sqrt(1 + point))
            {
                return Math.Max(0, point);
            }
        }
        return double.NaN;
    }

    /// <summary>
    /// A Poisson mixture of central distributions, summed both ways from the largest weight by recurrences (Benton and
    /// Krishnamoorthy, 2003). The slope is in the noncentrality.
    /// </summary>
    private static (double Value, double Slope) CdfWithSlope(double x, double df, double noncentrality)
    {
        if (x <= 0)
        {
            return (0, 0);
        }
        double half = x / 2;
        double rate = noncentrality / 2;
        double mode = Math.Floor(rate);
        double shape = df / 2 + mode;
        double logWeight = mode > 0 ? mode * Math.Log(rate) - SpecialFunctions.FactorialLn((int)mode) : 0;
        double modalWeight = Math.Exp(logWeight - rate);
        double modalCdf = SpecialFunctions.GammaLowerRegularized(shape, half);

        // What the central distribution loses when its shape rises by 1.
        double modalLoss = Math.Exp(shape * Math.Log(half) - half - SpecialFunctions.GammaLn(shape + 1));
        double value = modalWeight * modalCdf;
        double losses = modalWeight * modalLoss;

        double weight = modalWeight;
        double cdf = modalCdf;
        double loss = modalLoss;
        for (int k = 1; weight > Negligible; k++)
        {
            weight *= rate / (mode + k);
            cdf -= loss;
            loss *= half / (shape + k);
            value += weight * cdf;
            losses += weight * loss;
        }

        weight = modalWeight;
        cdf = modalCdf;
        loss = modalLoss;
        for (int k = 0; k < mode && weight > Negligible; k++)
        {
            weight *= (mode - k) / rate;
            loss *= (shape - k) / half;
            cdf += loss;
            value += weight * cdf;
            losses += weight * loss;
        }
        return (value, -losses / 2);
    }
}
