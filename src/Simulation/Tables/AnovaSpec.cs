using Sim.Models.Input;
using Sim.Simulation.Grids;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Tables;

/// <summary>What makes a table an analysis of variance.</summary>
internal sealed record AnovaSpec(string[] Between, string[][] Effects)
{
    public static Key Key { get; } =
        new("anova", "Makes the table a repeated-measures analysis of variance of each target's errors.")
        {
            Keys =
            [
                new(
                    "between",
                    "The factors whose levels have data sets of their own. "
                        + "All others, and the method, vary within a replication."
                ),
                new("effects", "The effects to test, as in method or method:missing."),
            ],
        };

    public string BetweenText => string.Join(',', Between.Order(StringComparer.Ordinal));

    public static AnovaSpec Read(Section section, Grid grid, Slice whole)
    {
        string[] factors = [.. grid.Factors.Select(factor => factor.Name)];
        if (!IsFullyCrossed(whole, factors) || whole.Target is null)
        {
            throw section.Place.Fault(
                "an analysis of variance needs 'targets', and every method in every combination of the levels. "
                    + "Narrow 'where' or 'methods'."
            );
        }
        string[] dimensions = [.. factors, TableSpec.Method];
        string[] between = [.. section.List("between").Select(name => name.OneOf(factors)).Distinct()];
        string[][] effects = [.. section.Required("effects").Items.Select(effect => ReadEffect(effect, dimensions))];
        return new AnovaSpec(between, effects);
    }

    private static bool IsFullyCrossed(Slice whole, string[] factors)
    {
        string[] methodsInCells = [.. whole.Cells.SelectMany(cell => cell.MethodIds).Where(whole.Methods.Contains)];
        long combinations = methodsInCells.Distinct().Count();
        foreach (string factor in factors)
        {
            combinations *= whole.Cells.DistinctBy(cell => cell.At[factor]?.Key).Count();
        }
        return methodsInCells.Length == combinations;
    }

    private static string[] ReadEffect(Node effect, string[] dimensions)
    {
        IEnumerable<string> names = effect.Text.Split(':', StringSplitOptions.TrimEntries).Distinct();
        return [.. names.Select(name => dimensions[dimensions.Find(name, effect.Place, "factor")])];
    }
}
