using Sim.Generators.Populations;
using Sim.Numerics;

namespace Sim.Generators.Missingness;

/// <summary>
/// MAR by sample quantiles. With g chances, the row of rank r on the mean of the given variables is in group ceil(g r / n),
/// and loses values with that group's chance. Tied rows all go to the lowest of their groups.
/// </summary>
internal sealed class QuantileMechanism(Targets targets, int[] given, double[] chances) : IMechanism
{
    public void Delete(Draw complete, Matrix data, RandomStream random, Workspace workspace)
    {
        Span<double> drivers = workspace.Doubles(data.Rows),
            ranked = workspace.Doubles(data.Rows),
            tops = workspace.Doubles(chances.Length - 1);
        for (int row = 0; row < data.Rows; row++)
        {
            foreach (int variable in given)
            {
                ranked[row] = drivers[row] += complete.Standard[row, variable];
            }
        }
        for (int group = 0, below = 0; group < tops.Length; group++)
        {
            // Selecting leaves the lower groups in front, so each search is shorter than the last.
            int rank = (int)((group + 1L) * data.Rows / chances.Length) - 1;
            tops[group] = rank < 0 ? double.NegativeInfinity : OrderStatistic.Select(ranked[below..], rank - below);
            below = Math.Max(0, rank);
        }
        for (int row = 0; row < data.Rows; row++)
        {
            int group = 0;
            foreach (double top in tops)
            {
                group += drivers[row] > top ? 1 : 0;
            }
            targets.DeleteByChance(chances[group], data, row, random);
        }
    }
}
