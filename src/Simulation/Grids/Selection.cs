using Sim.Models.Input;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Grids;

/// <summary>A set of cells: those that have one of the listed levels of every factor named, in any of the alternatives.</summary>
internal sealed class Selection
{
    private readonly (string Factor, HashSet<string> Levels)[][] alternatives;

    /// <param name="node">A mapping from factors to levels, or a list of such mappings. Null selects every cell.</param>
    /// <param name="factors">The study's factors.</param>
    public Selection(Node? node, IReadOnlyList<Factor> factors) =>
        alternatives = node is null
            ?
            [
                [],
            ]
            :
            [
                .. node.Items.Select(alternative =>
                    alternative
                        .Entries.Select(entry =>
                        {
                            Factor factor = Factor.Find(factors, entry.Key, entry.Place);
                            return (factor.Name, entry.Value.Items.Select(level => factor.Find(level).Key).ToHashSet());
                        })
                        .ToArray()
                ),
            ];

    public static Key Where { get; } =
        new("where", "The cells that this applies to, as in { n: [100, 200] }. A list gives alternatives.");

    public IEnumerable<string> Factors =>
        alternatives.SelectMany(alternative => alternative.Select(condition => condition.Factor));

    /// <summary>The mapping that conditions such as <c>n=50,100</c> or <c>n=50;model=1</c> stand for.</summary>
    public static MapNode ParseClauses(IEnumerable<string> conditions, Place place)
    {
        MapNode map = MapNode.Empty(place);
        foreach (
            string condition in conditions.SelectMany(text => text.Split(';', StringSplitOptions.RemoveEmptyEntries))
        )
        {
            if (
                condition.Split('=', StringSplitOptions.TrimEntries)
                is not [{ Length: > 0 } factor, { Length: > 0 } levels]
            )
            {
                throw place.Fault($"'{condition}' is not a condition. Write FACTOR=LEVEL or FACTOR=A,B.");
            }
            map = map.With(
                factor,
                new ListNode(
                    [
                        .. map[factor]?.Items ?? [],
                        .. levels
                            .Split(',', StringSplitOptions.TrimEntries)
                            .Select(level => new ScalarNode(level, place)),
                    ],
                    place
                )
            );
        }
        return map;
    }

    public bool Contains(Coordinates cell) =>
        alternatives.Any(alternative =>
            alternative.All(condition => cell[condition.Factor] is Level level && condition.Levels.Contains(level.Key))
        );
}
