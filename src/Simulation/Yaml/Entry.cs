using Sim.Models.Input;

namespace Sim.Simulation.Yaml;

/// <summary>A key of a mapping, with its value.</summary>
internal sealed record Entry(string Key, Place Place, Node Value)
{
    /// <summary>The key as a value of its own, where keys are names or levels.</summary>
    public Node KeyNode => new ScalarNode(Key, Place) { Name = "the key" };
}
