namespace Sim.Simulation.Yaml;

/// <summary>A key of a study file. The reader, <c>sim list</c> and the JSON Schema all work from these.</summary>
internal sealed record Key(string Name, string Help)
{
    public IReadOnlyList<string>? Choices { get; init; }

    /// <summary>The keys of its value, or of each entry where the value is a list.</summary>
    public IReadOnlyList<Key>? Keys { get; init; }
}
