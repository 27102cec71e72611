using Sim.Simulation.Grids;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Tables;

/// <summary>The keys of tables and figures in a study file.</summary>
internal static class TableKeys
{
    public static IReadOnlyList<Key> Shown { get; } =
    [
        new("measure", "A measure; see 'sim list'."),
        new("target", "Its term or group, in place of the table's targets."),
        new("value", "In place of a measure: a reference to a level's value."),
        new("label", "Its heading."),
        new("times", "A factor on the value, such as 100 for percentages.", "1"),
        new("digits", "Decimals.", "3"),
        new("guides", "In a figure: values at which to draw reference lines."),
        new("band", "In a figure of means: shade the true value plus or minus this share of it."),
    ];

    private static Key[] Shared { get; } =
    [
        new("id", "Its name, as given to --table."),
        new("title", "Its caption."),
        new("note", "A note under it."),
        Selection.Where,
        new("methods", "The methods to show, in order. Default: all."),
        new("targets", "The terms or groups to show."),
        new("measures", "The measures to show: names, or mappings with options.") { Keys = Shown },
        new("rows", "The dimensions down the side: factors, method, target, measure."),
        new("columns", "The dimensions across the top."),
    ];

    public static IReadOnlyList<Key> Table { get; } =
    [
        .. Shared,
        new("panels", "Dimensions that split the table into parts."),
        new("margins", "Factors, or method, that also get a mean over their levels."),
        AnovaSpec.Key,
    ];

    public static IReadOnlyList<Key> Figure { get; } =
    [
        .. Shared,
        new("x", "The dimension along the horizontal axis."),
        new("lines", "The dimension that gets a line for each level.", TableSpec.Method),
    ];
}
