using Sim.Numerics;

namespace Sim.Simulation.Conditions;

/// <summary>What a cell's mechanisms attain, over about 40,000 cases.</summary>
/// <param name="Rates">The share of each variable's values that is missing.</param>
/// <param name="Complete">The share of cases without a missing value.</param>
/// <param name="LowestCoverage">The least share of cases that have both of two variables.</param>
/// <param name="LowestPair">Those two.</param>
internal sealed record MissingShares(
    Dictionary<string, double> Rates,
    double Complete,
    double LowestCoverage,
    (string First, string Second) LowestPair
)
{
    private const int Cases = 40_000;

    public static MissingShares Of(Condition condition)
    {
        IReadOnlyList<string> names = condition.Population.Variables;
        var kept = new Workspace();
        var scratch = new Workspace();
        var coverage = new Matrix(names.Count, names.Count);
        int replications = Math.Max(1, Cases / condition.Cases);
        double cases = (double)replications * condition.Cases;
        int complete = 0;
        for (int replication = 1; replication <= replications; replication++)
        {
            using Workspace.Mark scope = kept.Scope();
            Matrix observed = condition.Draw(replication, kept, scratch).Data.Values;
            for (int i = 0; i < observed.Rows; i++)
            {
                foreach (ref double value in observed.Row(i))
                {
                    value = double.IsNaN(value) ? 0 : 1;
                }

                complete += observed.Row(i).Contains(0) ? 0 : 1;
            }

            Products.AddCrossProduct(1, observed, coverage);
        }

        IEnumerable<(int, int)> pairs =
            from j in Enumerable.Range(0, names.Count)
            from k in Enumerable.Range(0, j)
            select (k, j);
        (int first, int second) = pairs.DefaultIfEmpty().MinBy(pair => coverage[pair.Item1, pair.Item2]);
        return new MissingShares(
            names.Index().ToDictionary(each => each.Item, each => 1 - coverage[each.Index, each.Index] / cases),
            complete / cases,
            coverage[first, second] / cases,
            (names[first], names[second])
        );
    }
}
