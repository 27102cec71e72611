using Sim.Generators.Populations;
using Sim.Numerics;

namespace Sim.Generators.Missingness;

/// <summary>
/// MAR by sample quantiles. With g chances, the row of rank r on the mean of the given variables is in group ceil(g r /
/// n), and loses values with that group's chance. Tied rows all go to the lowest of their groups.
/// </summary>
internal sealed class QuantileMechanism(Targets targets, int[] given, double[] chances) : IMechanism
{
    public void Delete(Draw complete, Matrix data, RandomStream random, Workspace workspace)
    {
        Span<double> sums = workspace.Doubles(data.Rows);
        for (int row = 0; row < data.Rows; row++)
        {
            foreach (int variable in given)
            {
                sums[row] += complete.Standard[row, variable];
            }
        }
        Span<double> upperBounds = UpperBounds(sums, workspace);
        for (int row = 0; row < data.Rows; row++)
        {
            int group = 0;
            foreach (double bound in upperBounds)
            {
                group += sums[row] > bound ? 1 : 0;
            }
            targets.DeleteByChance(chances[group], data, row, random);
        }
    }

    /// <summary>The largest value in each group but the last.</summary>
    private Span<double> UpperBounds(ReadOnlySpan<double> values, Workspace workspace)
    {
        Span<double> ranked = workspace.Doubles(values.Length);
        Span<double> bounds = workspace.Doubles(chances.Length - 1);
        values.CopyTo(ranked);
        int below = 0;
        for (int group = 0; group < bounds.Length; group++)
        {
            // Selecting leaves the lower groups in front, so each search is shorter than the last.
            int rank = (int)((group + 1L) * values.Length / chances.Length) - 1;
            bounds[group] = rank < 0 ? double.NegativeInfinity : OrderStatistic.Select(ranked[below..], rank - below);
            below = Math.Max(0, rank);
        }
        return bounds;
    }
}
