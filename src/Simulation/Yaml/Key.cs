namespace Sim.Simulation.Yaml;

/// <summary>A key of a study file. The reader, <c>sim list</c> and the JSON Schema all work from these.</summary>
/// <param name="Name">As it is written.</param>
/// <param name="Meaning">What it does.</param>
/// <param name="Default">The value that stands for it when it is left out, if that is always the same.</param>
internal sealed record Key(string Name, string Meaning, string? Default = null)
{
    /// <summary>Unless the key takes several, the first is the default.</summary>
    public IReadOnlyList<string>? Choices { get; init; }

    /// <summary>Its value is a list of its choices, and by default all of them.</summary>
    public bool TakesSeveral { get; init; }

    /// <summary>The keys of its value, or of each entry where the value is a list.</summary>
    public IReadOnlyList<Key>? Keys { get; init; }

    /// <summary>Its text goes to a user's program, so every space and digit counts.</summary>
    public bool IsVerbatim { get; init; }

    /// <summary>
    /// Set it when a default changes, or a new key's default changes results: the value that gives what run format 1
    /// did. Runs that are older than the change go on with it. It never changes afterwards.
    /// </summary>
    public string? Original { get; init; }

    public string Help => Default is null ? Meaning : $"{Meaning} Default: {Default}.";
}
