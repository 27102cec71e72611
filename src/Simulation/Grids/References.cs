using System.Text.RegularExpressions;
using Sim.Models.Input;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Grids;

/// <summary>
/// Replaces <c>$factor</c> and <c>$factor.name</c> by one cell's values, and notes which factors that took.
/// </summary>
internal sealed partial class References(IReadOnlyList<Factor> factors, Coordinates cell, Resolutions? earlier = null)
{
    private long work;

    public HashSet<string> Used { get; } = [];

    /// <summary>The references written in a value, such as <c>model.rho</c>, without following them.</summary>
    public static IEnumerable<string> PathsIn(Node? node) =>
        node switch
        {
            ListNode list => list.Values.SelectMany(PathsIn),
            MapNode map => map.Values.SelectMany(entry => PathsIn(entry.Value)),
            ScalarNode { Value: string text } => Reference()
                .Matches(text)
                .Select(match => match.Groups["path"].Value)
                .Where(path => path.Length > 0),
            _ => [],
        };

    public Node Resolve(Node node)
    {
        if (earlier?.Find(node, cell) is not Resolution resolution)
        {
            var own = new References(factors, cell) { work = work };
            resolution = new Resolution(own.ResolveAnew(node), own.Used);
            work = own.work;
            earlier?.Add(node, cell, resolution);
        }
        Used.UnionWith(resolution.Used);
        return resolution.Value;
    }

    /// <summary>The entries of a list whose <c>where</c> holds in this cell, without that key.</summary>
    public IEnumerable<Node> Applicable(Node? list)
    {
        Node? written = list is ScalarNode ? Resolve(list) : list;
        if (written is null || written.IsNull)
        {
            yield break;
        }
        foreach (Node item in written.Items)
        {
            var map = item as MapNode;
            var where = new Selection(map?["where"], factors);
            if (where.Contains(cell))
            {
                Used.UnionWith(where.Factors);
                bool hasWhere = map is not null && map.Values.Any(entry => entry.Key == "where");
                yield return hasWhere ? ResolveAnew(map!.Without("where")) : Resolve(item);
            }
        }
    }

    [GeneratedRegex(@"\$\$|\$\{(?<path>[^}]*)\}|\$(?<path>[\p{L}_]\w*(\.[\p{L}_]\w*)*)")]
    private static partial Regex Reference();

    private Node ResolveAnew(Node node) => Resolve(node, 0);

    private Node Resolve(Node node, int depth)
    {
        int characters = (node as ScalarNode)?.Value?.Length ?? 0;
        work += 1 + characters / Node.CharactersPerValue;
        if (depth > Limits.Nesting || work > Limits.StudyNodes)
        {
            throw node.Place.Fault(
                "these references go in a circle, or grow past the limit when written out. "
                    + "Let a level refer only to other factors."
            );
        }
        switch (node)
        {
            case ListNode list:
                return list with { Values = [.. list.Values.Select(item => Resolve(item, depth + 1))] };
            case MapNode map:
                Entry[] entries =
                [
                    .. map.Values.Select(entry => entry with { Value = Resolve(entry.Value, depth + 1) }),
                ];
                return map with { Values = entries };
            case ScalarNode { Value: string text } scalar when text.Contains('$'):
                return ResolveText(scalar, depth);
            default:
                return node;
        }
    }

    /// <summary>A reference that stands alone can give a list or a mapping. One inside a text must give text.</summary>
    private Node ResolveText(ScalarNode scalar, int depth)
    {
        string text = scalar.Text;
        Match first = Reference().Match(text);
        Group path = first.Groups["path"];
        if (path.Success && first.Length == text.Length)
        {
            return Lookup(path.Value, scalar.Place, depth) with { Name = $"{scalar.Name} ({text})" };
        }
        string replaced = Reference().Replace(text, match => Replacement(match, scalar, depth));
        return scalar with { Value = replaced };
    }

    private string Replacement(Match match, ScalarNode within, int depth)
    {
        Group path = match.Groups["path"];
        if (!path.Success)
        {
            return "$";
        }
        int linesBefore = within.Text.AsSpan(0, match.Index).Count('\n');
        Place place = within.Place.Down(linesBefore);
        Node value = Lookup(path.Value, place, depth) with { Name = match.Value, Place = place };
        return value.Text;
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
            Entry? found = entries.FirstOrDefault(entry => entry.Key == step);
            if (found is null)
            {
                string advice = Spelling.Advice(step, entries.Select(entry => entry.Key));
                throw place.Fault($"the level '{level.Name}' of '{factor.Name}' has no value '{step}'. {advice}");
            }
            value = found.Value;
        }
        return Resolve(value, depth + 1);
    }
}
