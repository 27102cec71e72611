using System.Text.RegularExpressions;
using Sim.Models.Input;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Grids;

/// <summary>Replaces <c>$factor</c> and <c>$factor.name</c> by one cell's values, and notes which factors that took.</summary>
internal sealed partial class References(IReadOnlyList<Factor> factors, Coordinates cell)
{
    private long work;

    public HashSet<string> Used { get; } = [];

    public Node Resolve(Node node) => Resolve(node, 0);

    /// <summary>The entries of a list whose <c>where</c> holds in this cell, without that key.</summary>
    public IEnumerable<Node> Applicable(Node? list)
    {
        foreach (Node item in (list is ScalarNode ? Resolve(list) : list) is { IsNull: false } whole ? whole.Items : [])
        {
            var where = new Selection((item as MapNode)?["where"], factors);
            if (where.Contains(cell))
            {
                Used.UnionWith(where.Factors);
                yield return Resolve((item as MapNode)?.Without("where") ?? item);
            }
        }
    }

    [GeneratedRegex(@"\$\$|\$\{(?<path>[^}]*)\}|\$(?<path>[\p{L}_]\w*(\.[\p{L}_]\w*)*)")]
    private static partial Regex Reference();

    private Node Resolve(Node node, int depth)
    {
        work += 1 + ((node as ScalarNode)?.Value?.Length ?? 0) / 100;
        if (depth > Limits.Nesting || work > Limits.StudyNodes)
        {
            throw node.Place.Fault(
                "these references go in a circle, or grow past the limit when written out. Let a level refer only to other factors."
            );
        }
        switch (node)
        {
            case ListNode list:
                return list with { Values = [.. list.Values.Select(item => Resolve(item, depth + 1))] };
            case MapNode map:
                return map with
                {
                    Values = [.. map.Values.Select(entry => entry with { Value = Resolve(entry.Value, depth + 1) })],
                };
            case ScalarNode { Value: string text } scalar when text.Contains('$'):
                return
                    Reference().Match(text) is { Groups: var groups } whole
                    && whole.Length == text.Length
                    && groups["path"].Success
                    ? Lookup(groups["path"].Value, node.Place, depth) with
                    {
                        Name = $"{node.Name} ({text})",
                    }
                    : scalar with
                    {
                        Value = Reference().Replace(text, match => InText(match, scalar, depth)),
                    };
            default:
                return node;
        }
    }

    private string InText(Match match, ScalarNode within, int depth)
    {
        Place place = within.Place.Down(within.Text.AsSpan(0, match.Index).Count('\n'));
        return match.Groups["path"].Success
            ? (Lookup(match.Groups["path"].Value, place, depth) with { Name = match.Value, Place = place }).Text
            : "$";
    }

    private Node Lookup(string path, Place place, int depth)
    {
        string[] steps = path.Split('.');
        Factor factor = Factor.Find(factors, steps[0], place);
        Used.Add(factor.Name);
        if (cell[factor.Name] is not Level level)
        {
            return new ScalarNode(null, place);
        }
        Node value = level.Value;
        foreach (string step in steps.Skip(1))
        {
            IReadOnlyList<Entry> entries = (value as MapNode)?.Values ?? [];
            value = entries.FirstOrDefault(entry => entry.Key == step)?.Value
                ?? throw place.Fault(
                    $"the level '{level.Name}' of '{factor.Name}' has no value '{step}'. {Spelling.Advice(step, entries.Select(entry => entry.Key))}"
                );
        }
        return Resolve(value, depth + 1);
    }
}
