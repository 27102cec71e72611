using Sim.Generators.Populations;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>The keys by which a population cuts its continuous variables into categories.</summary>
internal static class ThresholdKeys
{
    private const int MostThresholds = 100;
    private const double LargestThreshold = 8;

    public static Key Thresholds { get; } =
        new(
            "thresholds",
            "Cuts variables into the categories 1, 2, ...: a list for all, or lists by variables, as in { x1..x3: [0], x4: [-1, 1] }."
        );

    public static Key Units { get; } =
        new(
            "thresholds_as",
            "Whether thresholds are standard scores, or values in the variables' own units, as groups with other means need."
        )
        {
            Choices = ["standard", "values"],
        };

    /// <summary>Each variable's, as standard scores. A variable that is not cut has none.</summary>
    public static double[][] Read(Section options, IPopulation uncut)
    {
        bool areValues = options.Choice(Units.Name) == "values";
        double[] StandardOf(Node list, int j)
        {
            double mean = areValues ? uncut.Moments.Mean[0, j] : 0;
            double sd = areValues ? Math.Sqrt(uncut.Moments.Covariance[j, j]) : 1;
            double reach = LargestThreshold * sd;
            double[] cuts = [.. list.Items.Select(cut => (cut.Number(mean - reach, mean + reach) - mean) / sd)];
            bool isOutOfOrder = cuts.Zip(cuts.Skip(1)).Any(pair => pair.First >= pair.Second);
            return cuts.Length > MostThresholds || isOutOfOrder
                ? throw list.Expected($"at most {MostThresholds} increasing numbers")
                : cuts;
        }

        Node? given = options[Thresholds.Name];
        double[][] all =
        [
            .. uncut.Variables.Select(
                (_, j) => given is null or MapNode || uncut.CategoriesOf(j) is not null ? [] : StandardOf(given, j)
            ),
        ];
        foreach (Entry entry in (given as MapNode)?.Values ?? [])
        {
            Array.ForEach(entry.KeyNode.PositionsIn(uncut.Variables), j => all[j] = StandardOf(entry.Value, j));
        }
        return given is null && areValues
            ? throw options
                .PlaceOf(Units.Name)
                .Fault($"'{Units.Name}' needs '{Thresholds.Name}'. Add them, or remove it.")
            : all;
    }
}
