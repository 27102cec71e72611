using Sim.Models.Input;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Grids;

/// <summary>
/// A set of cells: those that have one of the listed levels of every factor named, in any of the alternatives.
/// </summary>
internal sealed class Selection
{
    private readonly Clause[][] alternatives;

    /// <param name="node">
    /// A mapping from factors to levels, or a list of such mappings. Null selects every cell.
    /// </param>
    /// <param name="factors">The study's factors.</param>
    public Selection(Node? node, IReadOnlyList<Factor> factors)
    {
        // An alternative without clauses holds in every cell.
        IReadOnlyList<Node> written = node?.Items ?? [MapNode.Empty(default)];
        alternatives = [.. written.Select(alternative => ClausesOf(alternative, factors))];
    }

    public static Key Where { get; } =
        new("where", "The cells that this applies to, as in { n: [100, 200] }. A list gives alternatives.");

    public IEnumerable<string> Factors => alternatives.SelectMany(clauses => clauses).Select(clause => clause.Factor);

    /// <summary>The mapping that clauses such as <c>n=50,100</c> or <c>n=50;model=1</c> stand for.</summary>
    public static MapNode ParseClauses(IEnumerable<string> texts, Place place)
    {
        MapNode map = MapNode.Empty(place);
        foreach (string clause in texts.SelectMany(text => text.Split(';', StringSplitOptions.RemoveEmptyEntries)))
        {
            string[] sides = clause.Split('=', StringSplitOptions.TrimEntries);
            if (sides.Length != 2 || sides.Contains(""))
            {
                throw place.Fault($"'{clause}' is not a condition. Write FACTOR=LEVEL or FACTOR=A,B.");
            }
            string factor = sides[0];
            string[] names = sides[1].Split(',', StringSplitOptions.TrimEntries);
            IReadOnlyList<Node> earlier = map[factor]?.Items ?? [];
            Node[] levels = [.. earlier, .. names.Select(name => new ScalarNode(name, place))];
            map = map.With(factor, new ListNode(levels, place));
        }
        return map;
    }

    public bool Contains(Coordinates cell) => alternatives.Any(clauses => clauses.All(clause => clause.HoldsIn(cell)));

    private static Clause[] ClausesOf(Node alternative, IReadOnlyList<Factor> factors)
    {
        List<Clause> clauses = [];
        foreach (Entry entry in alternative.Entries)
        {
            Factor factor = Factor.Find(factors, entry.Key, entry.Place);
            HashSet<string> levelKeys = [.. entry.Value.Items.Select(name => factor.Find(name).Key)];
            clauses.Add(new Clause(factor.Name, levelKeys));
        }
        return [.. clauses];
    }

    private sealed record Clause(string Factor, HashSet<string> LevelKeys)
    {
        public bool HoldsIn(Coordinates cell) => cell[Factor] is Level level && LevelKeys.Contains(level.Key);
    }
}
