using System.Text.Json.Nodes;
using Sim.Models;
using Sim.Models.Input;

namespace Sim.Simulation.Yaml;

/// <summary>A value of a study file, with its place. Each accessor refuses a value of the wrong kind.</summary>
internal abstract record Node(Place Place)
{
    /// <summary>Toward the limit on a study's size, so many characters of text count as one more value.</summary>
    public const int CharactersPerValue = 100;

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
    public abstract string Canonical { get; }

    /// <summary>Null where the key is absent or has no value.</summary>
    public Node? this[string key]
    {
        get
        {
            Node? value = Entries.FirstOrDefault(entry => entry.Key == key)?.Value;
            return value is null || value.IsNull ? null : value;
        }
    }

    public double Number(double least = double.MinValue, double most = double.MaxValue)
    {
        if (!IsNumberWithin(least, most, out double value))
        {
            throw Expected($"a number{RangeText(least, most)}");
        }
        return value;
    }

    public int Whole(int least, int most)
    {
        if (!IsNumberWithin(least, most, out double value) || !double.IsInteger(value))
        {
            throw Expected($"a whole number from {least} to {most}");
        }
        return (int)value;
    }

    public string OneOf(IEnumerable<string> choices)
    {
        if (!choices.Contains(Text))
        {
            throw Place.Fault($"{Name} cannot be '{Text}'. {Spelling.Advice(Text, choices)}");
        }
        return Text;
    }

    /// <summary>Variable names, given as a list or in one text, with ranges written out.</summary>
    public string[] VariableNames()
    {
        string[] names = [.. Items.SelectMany(item => Names.Split(item.Text, item.Place)).Take(Limits.Variables + 1)];
        if (names.Length is 0 or > Limits.Variables)
        {
            throw Expected($"from 1 to {Limits.Variables} names");
        }
        if (names.FirstRepeated() is string twice)
        {
            throw Place.Fault($"'{twice}' is listed twice. Remove one.");
        }
        return names;
    }

    public int[] PositionsIn(IReadOnlyList<string> variables) =>
        [.. VariableNames().Select(name => variables.Find(name, Place))];

    public InputException Expected(string what)
    {
        string found = this switch
        {
            ListNode => "a list",
            MapNode => "a mapping",
            { IsNull: true } => "nothing",
            _ => $"'{Text}'",
        };
        return Place.Fault($"{Name} must be {what}, but is {found}.");
    }

    public abstract JsonNode? ToJson();

    public static Node FromJson(JsonNode? json, Place place) =>
        json switch
        {
            JsonArray array => new ListNode([.. array.Select(item => FromJson(item, place))], place),
            JsonObject map => new MapNode([.. map.Select(pair => EntryFromJson(pair.Key, pair.Value, place))], place),
            _ => new ScalarNode(json?.ToString(), place),
        };

    private static Entry EntryFromJson(string key, JsonNode? json, Place place)
    {
        Node value = FromJson(json, place) with { Name = $"'{key}'" };
        return new Entry(key, place, value);
    }

    private static string RangeText(double least, double most)
    {
        if (most < double.MaxValue)
        {
            return $" from {Numbers.Exact(least)} to {Numbers.Exact(most)}";
        }
        return least > double.MinValue ? $" of at least {Numbers.Exact(least)}" : "";
    }

    private bool IsNumberWithin(double least, double most, out double value)
    {
        value = 0;
        return this is ScalarNode { Value: string text }
            && Numbers.TryParse(text, out value)
            && value >= least
            && value <= most;
    }
}
