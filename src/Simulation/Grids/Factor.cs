using System.Text.RegularExpressions;
using Sim.Models.Input;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Grids;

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
                $"a factor cannot be called '{entry.Key}'. Use letters, digits and _, and none of: "
                    + $"{string.Join(", ", Reserved)}."
            );
        }
        Level[] levels = LevelsOf(entry.Value);
        if (levels.FirstOrDefault(HasBadName) is Level odd)
        {
            throw odd.Value.Place.Fault(
                $"the level '{odd.Name}' is empty or holds one of ; = , which separate levels. "
                    + "Write a list as [a, b], and decimals with a point."
            );
        }
        if (levels.Length == 0)
        {
            throw entry.Value.Expected("at least one level");
        }
        if (levels.Select(level => level.Key).FirstRepeated() is string twice)
        {
            throw entry.Place.Fault($"the factor '{entry.Key}' has the level '{twice}' twice. Remove one.");
        }
        return new Factor(entry.Key, levels);
    }

    public static Factor Find(IReadOnlyList<Factor> factors, string name, Place place) =>
        factors[Names.Find([.. factors.Select(factor => factor.Name)], name, place, "factor")];

    public Level Find(Node name)
    {
        if (Levels.FirstOrDefault(level => level.Key == Level.KeyOf(name.Text)) is Level found)
        {
            return found;
        }
        string advice = Spelling.Advice(name.Text, Levels.Select(level => level.Name));
        throw name.Place.Fault($"the factor '{Name}' has no level '{name.Text}'. {advice}");
    }

    /// <summary>A level that is given no value stands for its own name.</summary>
    private static Level[] LevelsOf(Node node)
    {
        if (node is MapNode named)
        {
            return
            [
                .. named.Values.Select(level => new Level(level.Key, level.Value.IsNull ? level.KeyNode : level.Value)),
            ];
        }
        return [.. node.Items.Select(level => new Level(level.Text, level))];
    }

    private static bool HasBadName(Level level) => level.Name.Length == 0 || level.Name.AsSpan().ContainsAny(";=,\n");

    [GeneratedRegex(@"\A[\p{L}_][\p{L}\p{Nd}_]*\z")]
    private static partial Regex Identifier();
}
