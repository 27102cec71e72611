using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace Sim.Numerics;

/// <summary>The standard normal distribution, in one and two dimensions.</summary>
internal static class Gaussian
{
    public const double LogTwoPi = 1.8378770664093453;

    /// <summary>The two-sided 5% critical value.</summary>
    public const double Critical = 1.959963984540054;

    public const double UsualConfidence = 0.95;

    private const double LeastDfForSeries = 20;
    private const double LeastDfForSeriesInTails = 200;
    private const int LegendreNodes = 64;

    public static double Cdf(double z) => SpecialFunctions.Erfc(-z / Math.Sqrt(2)) / 2;

    public static double Density(double z) => Math.Exp(-(z * z + LogTwoPi) / 2);

    public static double Quantile(double p) => Normal.InvCDF(0, 1, p);

    /// <summary>The critical value of a two-sided interval.</summary>
    public static double CriticalAt(double confidence) =>
        confidence == UsualConfidence ? Critical : Quantile((1 + confidence) / 2);

    /// <summary>
    /// The same for t. At the usual level, Fisher's series (Abramowitz and Stegun, 26.7.5) has six digits from 20 df on.
    /// </summary>
    public static double CriticalT(double df, double confidence)
    {
        if (double.IsNaN(df))
        {
            return CriticalAt(confidence);
        }
        if (df < (confidence > UsualConfidence ? LeastDfForSeriesInTails : LeastDfForSeries))
        {
            return StudentT.InvCDF(0, 1, df, (1 + confidence) / 2);
        }

        // t = z (1 + g1 / df + g2 / df^2 + g3 / df^3 + g4 / df^4), with q = z^2.
        double z = CriticalAt(confidence);
        double q = z * z;
        double g1 = (q + 1) / 4;
        double g2 = (5 * q * q + 16 * q + 3) / 96;
        double g3 = (((3 * q + 19) * q + 17) * q - 15) / 384;
        double g4 = ((((79 * q + 776) * q + 1482) * q - 1920) * q - 945) / 92160;
        return z * (1 + (g1 + (g2 + (g3 + g4 / df) / df) / df) / df);
    }

    /// <summary>
    /// The covariance of [x &gt; s] and [y &gt; t] at correlation r: Phi2(s, t; r) - Phi(s) Phi(t), by Sheppard's
    /// integral over the angle asin r (Drezner and Wesolowsky, 1990).
    /// </summary>
    public static double IndicatorCovariance(double s, double t, double r)
    {
        if (r >= 1)
        {
            return Cdf(Math.Min(s, t)) - Cdf(s) * Cdf(t);
        }
        double Integrand(double angle) =>
            Math.Exp(-(s * s + t * t - 2 * s * t * Math.Sin(angle)) / (2 * Math.Pow(Math.Cos(angle), 2)));
        return GaussLegendreRule.Integrate(Integrand, 0, Math.Asin(r), LegendreNodes) / (2 * Math.PI);
    }
}
