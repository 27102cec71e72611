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
                    "The factors whose levels have data sets of their own. All others, and the method, vary within a replication."
                ),
                new("effects", "The effects to test, as in method or method:missing."),
            ],
        };

    public string BetweenText => string.Join(',', Between.Order(StringComparer.Ordinal));

    public static AnovaSpec Read(Section section, Grid grid, Slice whole)
    {
        string[] factors = [.. grid.Factors.Select(factor => factor.Name)],
            dimensions = [.. factors, TableSpec.Method];
        (Cell Cell, string Method)[] members =
        [
            .. whole
                .Cells.SelectMany(cell => cell.Methods.Select(method => (cell, method.Id)))
                .Where(member => whole.Methods.Contains(member.Id)),
        ];
        long crossed = factors.Aggregate((long)members.DistinctBy(member => member.Method).Count(), (size, factor) =>
            size * whole.Cells.DistinctBy(cell => cell.At[factor]?.Key).Count()
        );
        if (members.Length != crossed || whole.Target is null)
        {
            throw section.Place.Fault(
                "an analysis of variance needs 'targets', and every method in every combination of the levels. Narrow 'where' or 'methods'."
            );
        }
        return new AnovaSpec(
            [.. section.List("between").Select(name => name.OneOf(factors)).Distinct()],
            [
                .. section
                    .Required("effects")
                    .Items.Select(effect =>
                        effect
                            .Text.Split(':', StringSplitOptions.TrimEntries)
                            .Distinct()
                            .Select(name => dimensions[dimensions.Find(name, effect.Place, "factor")])
                            .ToArray()
                    ),
            ]
        );
    }
}
