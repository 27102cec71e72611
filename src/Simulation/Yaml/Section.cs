using Sim.Models.Input;

namespace Sim.Simulation.Yaml;

/// <summary>A mapping whose keys have been checked against those declared for it.</summary>
internal sealed class Section
{
    private readonly IReadOnlyList<Key> keys;
    private readonly string what;

    /// <param name="node">The mapping.</param>
    /// <param name="keys">What it may hold.</param>
    /// <param name="what">What it describes, for messages.</param>
    /// <param name="faults">Where to note unknown keys and carry on; without it they are thrown.</param>
    public Section(Node node, IReadOnlyList<Key> keys, string what, Faults? faults = null)
    {
        Node = node;
        this.keys = keys;
        this.what = what;
        Faults unknown = faults ?? new Faults();
        NoteUnknownKeys(unknown);
        if (faults is null)
        {
            unknown.ThrowIfAny();
        }
    }

    public Node Node { get; }

    public Place Place => Node.Place;

    public Node? this[string name] => Node[Declared(name).Name];

    /// <summary>What is written, or else the key's default.</summary>
    public Node Value(string name) => this[name] ?? DefaultOf(name);

    public Node DefaultOf(string name) => new ScalarNode(Declared(name).Default, Place) { Name = $"'{name}'" };

    public Node Required(string name) =>
        this[name] ?? throw Place.Fault($"{what} needs the key '{name}'. {Declared(name).Help}");

    public IReadOnlyList<Node> List(string name) => this[name]?.Items ?? [];

    public bool Flag(string name) => Value(name) is { IsNull: false } value && value.Flag;

    /// <summary>Whether a key is written, and with another value than its default.</summary>
    public bool Changes(string name)
    {
        Key key = Declared(name);
        string? usual = key.Default ?? (key.TakesSeveral ? null : key.Choices?[0]);
        return this[name] is Node value && (usual is null || value.Canonical != ScalarNode.CanonicalOf(usual));
    }

    /// <summary>Where a key is written. Its value may come from a factor, on another line.</summary>
    public Place PlaceOf(string name) => Node.Entries.FirstOrDefault(entry => entry.Key == name)?.Place ?? Place;

    /// <summary>One of the key's choices; the first is the default.</summary>
    public string Choice(string name)
    {
        IReadOnlyList<string> choices = Declared(name).Choices!;
        return this[name]?.OneOf(choices) ?? choices[0];
    }

    /// <summary>Several of the key's choices; all of them by default.</summary>
    public IReadOnlyList<string> Choices(string name)
    {
        IReadOnlyList<string> choices = Declared(name).Choices!;
        IReadOnlyList<Node> given = List(name);
        return given.Count == 0 ? choices : [.. given.Select(item => item.OneOf(choices))];
    }

    public T Choice<T>(string name)
        where T : struct, Enum => Enum.Parse<T>(Choice(name), ignoreCase: true);

    /// <summary>The mapping under a key, empty if the key is absent.</summary>
    public Section Child(string name) => new(this[name] ?? MapNode.Empty(Place), Declared(name).Keys!, $"'{name}'");

    public IEnumerable<Section> Children(string name) =>
        List(name).Select(item => new Section(item, Declared(name).Keys!, $"an entry of '{name}'"));

    private void NoteUnknownKeys(Faults faults)
    {
        string[] names = [.. keys.Select(key => key.Name)];
        foreach (Entry entry in Node.Entries)
        {
            if (!faults.IsFull && !names.Contains(entry.Key))
            {
                faults.Add(entry.Place.Fault($"{what} has no key '{entry.Key}'. {Spelling.Advice(entry.Key, names)}"));
            }
        }
    }

    private Key Declared(string name) =>
        keys.FirstOrDefault(key => key.Name == name)
        ?? throw new InvalidOperationException($"The key '{name}' of {what} is read but not declared.");
}
