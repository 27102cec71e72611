using Sim.Generators.Missingness;
using Sim.Generators.Populations;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>The population and the missingness of a cell, or of one of its groups. Equal keys mean equal populations.</summary>
internal sealed record DataStages(
    MapNode Recipe,
    IPopulation Population,
    string Key,
    int Cases,
    List<IMechanism> Missingness,
    DataStages[] Groups
);
