using System.Text.RegularExpressions;
using Sim.Models.Input;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Grids;

/// <summary>A level as it is written, and the value that <c>$factor</c> gives.</summary>
internal sealed record Level(string Name, Node Value)
{
    /// <summary>Identifies the level: 0.30 and 0.3 are the same.</summary>
    public string Key { get; } = KeyOf(Name);

    public static string KeyOf(string name) => Numbers.TryParse(name, out double number) ? Numbers.Exact(number) : name;
}

internal sealed partial record Factor(string Name, IReadOnlyList<Level> Levels)
{
    public const string Design = "design";

    /// <summary>The other columns of the results, and the other dimensions of a table.</summary>
    private static readonly string[] Reserved =
    [
        "replication",
        "method",
        "term",
        "estimate",
        "se",
        "df",
        "lower",
        "upper",
        "status",
        "problems",
        "reason",
        "measure",
        "value",
        "mcse",
        "used",
        "target",
        "effect",
        "cell",
    ];

    public static Factor Read(Entry entry)
    {
        if (!Identifier().IsMatch(entry.Key) || Reserved.Contains(entry.Key, StringComparer.OrdinalIgnoreCase))
        {
            throw entry.Place.Fault(
                $"a factor cannot be called '{entry.Key}'. Use letters, digits and _, and none of: {string.Join(", ", Reserved)}."
            );
        }
        Level[] levels = entry.Value is MapNode named
            ? [.. named.Values.Select(level => new Level(level.Key, level.Value.IsNull ? level.KeyNode : level.Value))]
            : [.. entry.Value.Items.Select(level => new Level(level.Text, level))];
        if (
            levels.FirstOrDefault(level => level.Name.Length == 0 || level.Name.AsSpan().ContainsAny(";=,\n"))
            is Level odd
        )
        {
            throw odd.Value.Place.Fault(
                $"the level '{odd.Name}' is empty or holds one of ; = , which separate levels. Write a list as [a, b], and decimals with a point."
            );
        }
        return levels.Length == 0 ? throw entry.Value.Expected("at least one level")
            : levels.Select(level => level.Key).FirstRepeated() is string twice
                ? throw entry.Place.Fault($"the factor '{entry.Key}' has the level '{twice}' twice. Remove one.")
            : new Factor(entry.Key, levels);
    }

    public static Factor Find(IReadOnlyList<Factor> factors, string name, Place place) =>
        factors[Names.Find([.. factors.Select(factor => factor.Name)], name, place, "factor")];

    public Level Find(Node name) =>
        Levels.FirstOrDefault(level => level.Key == Level.KeyOf(name.Text))
        ?? throw name.Place.Fault(
            $"the factor '{Name}' has no level '{name.Text}'. {Spelling.Advice(name.Text, Levels.Select(level => level.Name))}"
        );

    [GeneratedRegex(@"\A[\p{L}_][\p{L}\p{Nd}_]*\z")]
    private static partial Regex Identifier();
}
