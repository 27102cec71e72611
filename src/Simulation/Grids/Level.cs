using Sim.Simulation.Yaml;

namespace Sim.Simulation.Grids;

/// <summary>A level as it is written, and the value that <c>$factor</c> gives.</summary>
internal sealed record Level(string Name, Node Value)
{
    /// <summary>Identifies the level: 0.30 and 0.3 are the same.</summary>
    public string Key { get; } = KeyOf(Name);

    public static string KeyOf(string name) => ScalarNode.CanonicalOf(name);
}
