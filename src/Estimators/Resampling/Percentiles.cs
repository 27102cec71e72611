using System.Numerics.Tensors;
using Sim.Numerics;

namespace Sim.Estimators.Resampling;

/// <summary>Intervals from the draws of one term. The draws are reordered.</summary>
internal static class Percentiles
{
    /// <summary>Moves the draws that have a value to the front, and returns them.</summary>
    public static Span<double> Finite(Span<double> draws)
    {
        int count = 0;
        foreach (double draw in draws)
        {
            draws[count] = draw;
            count += double.IsFinite(draw) ? 1 : 0;
        }
        return draws[..count];
    }

    /// <summary>The bias in standard units, by the share of draws below the estimate (Efron, 1981).</summary>
    public static double Bias(ReadOnlySpan<double> draws, double estimate)
    {
        int below = 0;
        foreach (double draw in draws)
        {
            below += draw < estimate ? 1 : 0;
        }
        return Gaussian.Quantile((double)below / draws.Length);
    }

    /// <summary>With a bias of 0 it is the percentile interval.</summary>
    public static (double Lower, double Upper) Limits(Span<double> draws, double confidence, double bias = 0)
    {
        double critical = Gaussian.CriticalAt(confidence);
        return (At(draws, 2 * bias - critical), At(draws, 2 * bias + critical));
    }

    /// <summary>
    /// The order statistic (R + 1) p for p = Phi(z), interpolated on the scale of z (Davison and Hinkley, 1997,
    /// equation 5.8).
    /// </summary>
    private static double At(Span<double> draws, double z)
    {
        int count = draws.Length;
        int rank = (int)((count + 1) * Gaussian.Cdf(z));
        double below = OrderStatistic.Select(draws, Math.Clamp(rank, 1, count) - 1);
        if (rank < 1 || rank >= count)
        {
            return below;
        }
        double above = TensorPrimitives.Min<double>(draws[rank..]);
        double from = Gaussian.Quantile(rank / (count + 1.0));
        double to = Gaussian.Quantile((rank + 1) / (count + 1.0));
        return below + (z - from) / (to - from) * (above - below);
    }
}
