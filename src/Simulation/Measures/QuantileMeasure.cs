using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Simulation.Measures;

/// <summary>
/// A median or other quantile. It needs all of a cell's values at once, so it is computed only where it is named.
/// </summary>
internal sealed record QuantileMeasure(string Id, double Share)
{
    public const string MedianBias = "median_bias";
    public const string MedianSe = "median_se";

    private const string Median = "median";

    public static IReadOnlyList<(string Id, string Help)> Listed { get; } =
    [
        (Median, "Median estimate."),
        (MedianBias, "Median estimate less the true value."),
        (MedianSe, "Median of the standard errors."),
        ("q95", "A quantile of the estimates, at any percentage: q2.5, q50, q97.5."),
    ];

    /// <summary>Null for any other measure.</summary>
    public static QuantileMeasure? Of(string id) =>
        id switch
        {
            Median or MedianBias or MedianSe => new(id, 0.5),
            ['q', >= '0' and <= '9', ..]
                when Numbers.TryParse(id.AsSpan(1), out double percent) && percent is > 0 and < 100 => new(
                id,
                percent / 100
            ),
            _ => null,
        };

    /// <summary>
    /// R's type 7. The error is from the order statistics that bound the quantile's 95% interval (McKean and Schrader,
    /// 1984), and is unknown where there are too few values to bound it.
    /// </summary>
    public Measured Of(IReadOnlyList<double> sorted)
    {
        double At(double share)
        {
            if (sorted.Count == 0 || share is not (>= 0 and <= 1))
            {
                return double.NaN;
            }

            double rank = share * (sorted.Count - 1);
            return double.Lerp(sorted[(int)rank], sorted[(int)Math.Ceiling(rank)], rank - (int)rank);
        }

        double reach = Gaussian.Critical * Math.Sqrt(Share * (1 - Share) / sorted.Count);
        return new Measured(At(Share), (At(Share + reach) - At(Share - reach)) / (2 * Gaussian.Critical));
    }
}
