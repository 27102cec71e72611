using System.Text.Json.Nodes;
using Sim.Models;
using Sim.Models.Input;
using Sim.Simulation.Grids;

namespace Sim.Simulation.Yaml;

/// <summary>A value of a study file, with its place. Each accessor refuses a value of the wrong kind.</summary>
internal abstract record Node(Place Place)
{
    /// <summary>The key that this value belongs to, for messages.</summary>
    public string Name { get; init; } = "the value";

    /// <summary>A list's items. A single value counts as a list of one.</summary>
    public IReadOnlyList<Node> Items => this is ListNode list ? list.Values : [this];

    public IReadOnlyList<Entry> Entries =>
        this is MapNode map ? map.Values : throw Expected("a mapping of 'key: value' lines");

    public string Text => this is ScalarNode { Value: string text } ? text : throw Expected("a single value");

    public SourceText Source => new(Text, Place);

    public bool IsNull => this is ScalarNode { Value: null };

    public bool Flag =>
        Text.ToUpperInvariant() switch
        {
            "TRUE" or "YES" => true,
            "FALSE" or "NO" => false,
            _ => throw Expected("true or false"),
        };

    /// <summary>The same for two values that mean the same.</summary>
    public string Canonical =>
        this switch
        {
            ListNode list => $"[{string.Join(", ", list.Values.Select(item => item.Canonical))}]",
            MapNode map =>
                $"{{{string.Join(", ", map.Values.Where(entry => !entry.Value.IsNull).Select(entry => $"{entry.Key}: {entry.Value.Canonical}").Order(StringComparer.Ordinal))}}}",
            _ => IsNull
                ? "nothing"
                : Level.KeyOf(
                    string.Join(
                        "; ",
                        Text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                    )
                ),
        };

    /// <summary>Null where the key is absent or has no value.</summary>
    public Node? this[string key] =>
        Entries.FirstOrDefault(entry => entry.Key == key)?.Value is { IsNull: false } value ? value : null;

    public double Number(double least = double.MinValue, double most = double.MaxValue)
    {
        string range =
            most < double.MaxValue ? $" from {Numbers.Exact(least)} to {Numbers.Exact(most)}"
            : least > double.MinValue ? $" of at least {Numbers.Exact(least)}"
            : "";
        return
            this is ScalarNode { Value: string text }
            && Numbers.TryParse(text, out double value)
            && value >= least
            && value <= most
            ? value
            : throw Expected($"a number{range}");
    }

    public int Whole(int least, int most) =>
        this is ScalarNode { Value: string text }
        && Numbers.TryParse(text, out double value)
        && value >= least
        && value <= most
        && double.IsInteger(value)
            ? (int)value
            : throw Expected($"a whole number from {least} to {most}");

    public string OneOf(IEnumerable<string> choices) =>
        choices.Contains(Text)
            ? Text
            : throw Place.Fault($"{Name} cannot be '{Text}'. {Spelling.Advice(Text, choices)}");

    /// <summary>Variable names, given as a list or in one text, with ranges written out.</summary>
    public string[] VariableNames()
    {
        string[] names = [.. Items.SelectMany(item => Names.Split(item.Text, item.Place)).Take(Limits.Variables + 1)];
        return names.Length is 0 or > Limits.Variables ? throw Expected($"from 1 to {Limits.Variables} names")
            : names.FirstRepeated() is string twice ? throw Place.Fault($"'{twice}' is listed twice. Remove one.")
            : names;
    }

    public int[] PositionsIn(IReadOnlyList<string> variables) =>
        [.. VariableNames().Select(name => variables.Find(name, Place))];

    public InputException Expected(string what)
    {
        string found = this switch
        {
            ListNode => "a list",
            MapNode => "a mapping",
            _ => IsNull ? "nothing" : $"'{Text}'",
        };
        return Place.Fault($"{Name} must be {what}, but is {found}.");
    }

    public JsonNode? ToJson() =>
        this switch
        {
            ListNode list => new JsonArray([.. list.Values.Select(item => item.ToJson())]),
            MapNode map => new JsonObject(
                map.Values.Select(entry => KeyValuePair.Create(entry.Key, entry.Value.ToJson()))
            ),
            _ => IsNull ? null : JsonValue.Create(Text),
        };

    public static Node FromJson(JsonNode? json, Place place) =>
        json switch
        {
            JsonArray array => new ListNode([.. array.Select(item => FromJson(item, place))], place),
            JsonObject map => new MapNode(
                [
                    .. map.Select(entry => new Entry(
                        entry.Key,
                        place,
                        FromJson(entry.Value, place) with
                        {
                            Name = $"'{entry.Key}'",
                        }
                    )),
                ],
                place
            ),
            _ => new ScalarNode(json?.ToString(), place),
        };
}

internal sealed record ScalarNode(string? Value, Place Place) : Node(Place);

internal sealed record ListNode(IReadOnlyList<Node> Values, Place Place) : Node(Place);

internal sealed record Entry(string Key, Place Place, Node Value)
{
    /// <summary>The key as a value of its own, where keys are names or levels.</summary>
    public Node KeyNode => new ScalarNode(Key, Place) { Name = "the key" };
}

internal sealed record MapNode(IReadOnlyList<Entry> Values, Place Place) : Node(Place)
{
    public static MapNode Empty(Place place) => new([], place);

    public MapNode Without(params string[] keys) =>
        this with
        {
            Values = [.. Values.Where(entry => !keys.Contains(entry.Key))],
        };

    /// <summary>With a key set, in its old position if it has one.</summary>
    public MapNode With(string key, Node? value)
    {
        if (value is null)
        {
            return this;
        }
        var set = new Entry(key, value.Place, value with { Name = $"'{key}'" });
        return this with
        {
            Values = Values.Any(entry => entry.Key == key)
                ? [.. Values.Select(entry => entry.Key == key ? set : entry)]
                : [.. Values, set],
        };
    }

    public MapNode With(string key, string? text) => With(key, text is null ? null : new ScalarNode(text, Place));
}
