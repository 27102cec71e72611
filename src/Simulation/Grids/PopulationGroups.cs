using Sim.Models.Input;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Grids;

/// <summary>The keys by which a population has groups, and by which a mechanism is confined to some.</summary>
internal static class PopulationGroups
{
    private const string Name = "name";

    public static Key Groups { get; } =
        new(
            "groups",
            "A list of groups, each with a 'name' and any of the population's keys in which it differs, such as 'n'. In 'model', c(a, b)* gives a value for each."
        );

    public static Key Variable { get; } =
        new("group_variable", "The name of a last variable that holds the group, numbered from 1.", "group");

    public static Key OfMechanism { get; } = new("group", "The groups in which it deletes. Default: all.");

    /// <summary>Each group's name and its own population. Empty without groups.</summary>
    public static (string Name, MapNode Population)[] Of(Node population)
    {
        if (population is not MapNode map || map[Groups.Name] is not Node list)
        {
            return population is MapNode && population[Variable.Name] is Node idle
                ? throw idle.Place.Fault($"'{Variable.Name}' needs '{Groups.Name}'. Add them, or remove it.")
                : [];
        }
        if (list is not ListNode { Values.Count: >= 2 and <= Limits.Groups })
        {
            throw list.Expected(
                $"a list of 2 to {Limits.Groups} groups, as in [{{ name: north, n: 200 }}, {{ name: south, n: 100 }}]"
            );
        }
        (string Name, MapNode Population)[] groups =
        [
            .. list.Items.Select(item => OneOf(item, map.Without(Groups.Name, Variable.Name))),
        ];
        if (groups.Select(group => group.Name).FirstRepeated() is string twice)
        {
            throw list.Place.Fault($"two groups are called '{twice}'. Rename one.");
        }
        return groups;
    }

    /// <summary>The cases of a data set, over all its groups.</summary>
    public static double SizeOf(Node population) =>
        Of(population) is { Length: > 0 } groups
            ? groups.Sum(group => SizeOf(group.Population))
            : population["n"]!.Number();

    /// <summary>The mechanisms of a list that apply in a group.</summary>
    public static ListNode MechanismsIn(string group, Node mechanisms, IReadOnlyList<string> names)
    {
        bool Applies(Node mechanism) =>
            mechanism[OfMechanism.Name] is not Node chosen
            || chosen.Items.Select(item => item.OneOf(names)).ToArray().Contains(group);
        return new ListNode([.. mechanisms.Items.Where(Applies)], mechanisms.Place);
    }

    private static (string Name, MapNode Population) OneOf(Node item, MapNode shared)
    {
        MapNode own = MapNode.FromShorthand(item, Name);
        Node name = own[Name] ?? throw item.Place.Fault($"a group needs the key '{Name}'.");
        if (
            own[Groups.Name] is not null
            || own[Variable.Name] is not null
            || !name.Text.All(c => char.IsLetterOrDigit(c) || c is '_' or '.' or '-')
        )
        {
            throw item.Place.Fault(
                "a group needs a name of letters, digits, _, - and full stops, and can have no groups of its own."
            );
        }
        return (
            name.Text,
            own.Without(Name).Values.Aggregate(shared, (merged, entry) => merged.With(entry.Key, entry.Value))
        );
    }
}
