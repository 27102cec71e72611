using Sim.Simulation.Yaml;

namespace Sim.Simulation.Grids;

/// <summary>A method of one cell, with its references resolved.</summary>
/// <param name="Id">Its name in the results.</param>
/// <param name="Options">Its kind and options.</param>
/// <param name="Stream">The address of its random numbers.</param>
internal sealed record MethodRecipe(string Id, MapNode Options, string Stream)
{
    /// <summary>Empty in a faulty study that gives none.</summary>
    public string Kind { get; } = Options["kind"]?.Canonical ?? "";
}
