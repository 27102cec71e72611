using Sim.Generators.Populations;
using Sim.Numerics;

namespace Sim.Generators.Missingness;

/// <summary>
/// A cutoff on scores that are not normal, at the quantile of a fixed sample. The category in which the quantile
/// falls is at risk in part, as in a randomised test, so the rate is attained with ordinal scores too.
/// </summary>
internal sealed class CalibratedCutoffMechanism(
    Targets targets,
    RowsAtRisk side,
    double rate,
    double strength,
    IPopulation population
) : IMechanism
{
    private const int CalibrationCases = 100_000;

    /// <summary>Categories on either side of the mean can be equally far from it, but for rounding.</summary>
    private const double Tie = 1e-9;

    private readonly Lazy<(double Cutoff, double ShareOfTies)> boundary = new(() =>
        Calibrate(side, rate / strength, population)
    );

    public void Delete(Draw complete, Matrix data, RandomStream random, Workspace workspace)
    {
        (double cutoff, double shareOfTies) = boundary.Value;
        for (int row = 0; row < data.Rows; row++)
        {
            double excess = side.Extremity(complete, row) - cutoff;
            if (excess >= -Tie)
            {
                targets.DeleteByChance(excess > Tie ? strength : strength * shareOfTies, data, row, random);
            }
        }
    }

    private static (double Cutoff, double ShareOfTies) Calibrate(RowsAtRisk side, double share, IPopulation population)
    {
        if (share is 0 or 1)
        {
            return (share == 0 ? double.PositiveInfinity : double.NegativeInfinity, 0);
        }
        Draw sample = population.Draw(CalibrationCases, RandomStream.FromSeed(0), new Workspace());
        double[] scores = [.. Enumerable.Range(0, CalibrationCases).Select(row => side.Extremity(sample, row))];
        Array.Sort(scores);
        double wanted = share * CalibrationCases;
        double cutoff = scores[^(int)Math.Ceiling(wanted)];
        int beyond = scores.Count(score => score - cutoff > Tie);
        int tied = scores.Count(score => Math.Abs(score - cutoff) <= Tie);
        return (cutoff, (wanted - beyond) / tied);
    }
}
