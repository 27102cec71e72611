using System.Text.Json.Nodes;
using Sim.Models.Input;

namespace Sim.Simulation.Yaml;

internal sealed record MapNode(IReadOnlyList<Entry> Values, Place Place) : Node(Place)
{
    public override string Canonical
    {
        get
        {
            IEnumerable<string> entries = Values
                .Where(entry => !entry.Value.IsNull)
                .Select(entry => $"{entry.Key}: {entry.Value.Canonical}")
                .Order(StringComparer.Ordinal);
            return "{" + string.Join(", ", entries) + "}";
        }
    }

    public static MapNode Empty(Place place) => new([], place);

    /// <summary>The node itself if it is a mapping. Any other value is short for <c>{ key: value }</c>.</summary>
    public static MapNode FromShorthand(Node node, string key) => node as MapNode ?? Empty(node.Place).With(key, node);

    public override JsonNode? ToJson() =>
        new JsonObject(Values.Select(entry => KeyValuePair.Create(entry.Key, entry.Value.ToJson())));

    public MapNode Without(params string[] keys)
    {
        Entry[] kept = [.. Values.Where(entry => !keys.Contains(entry.Key))];
        return this with { Values = kept };
    }

    /// <summary>With a key set, in its old position if it has one.</summary>
    public MapNode With(string key, Node? value)
    {
        if (value is null)
        {
            return this;
        }
        var set = new Entry(key, value.Place, value with { Name = $"'{key}'" });
        if (Values.Any(entry => entry.Key == key))
        {
            return this with { Values = [.. Values.Select(entry => entry.Key == key ? set : entry)] };
        }
        return this with { Values = [.. Values, set] };
    }

    public MapNode With(string key, string? text) => With(key, text is null ? null : new ScalarNode(text, Place));
}
