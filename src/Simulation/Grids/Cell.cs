using Sim.Numerics;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Grids;

/// <summary>One combination of a study's levels, with all that its rows depend on and nothing else.</summary>
/// <param name="At">Its levels.</param>
/// <param name="Replications">How many the study asks for.</param>
/// <param name="Recipe">The seed, population, missingness and analysis, with their references resolved.</param>
/// <param name="PopulationStream">The address of the complete data. Cells with the same address share them.</param>
/// <param name="MissingnessStream">The address of the deletions.</param>
/// <param name="Methods">The methods that apply to it.</param>
internal sealed record Cell(
    Coordinates At,
    int Replications,
    MapNode Recipe,
    string PopulationStream,
    string MissingnessStream,
    IReadOnlyList<MethodRecipe> Methods
)
{
    public string Key => At.Key;

    public IEnumerable<string> MethodIds => Methods.Select(method => method.Id);

    public StreamAddress Address(string stream) => StreamAddress.Of($"{Recipe["seed"]!.Canonical}|{stream}");
}
