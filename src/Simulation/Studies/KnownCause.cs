using Sim.Simulation.Grids;

namespace Sim.Simulation.Studies;

/// <summary>The known cause of a group of differences. A null list matches every value.</summary>
internal sealed record KnownCause(
    string[]? Tables,
    string[]? Measures,
    string[]? Methods,
    string[]? Targets,
    Selection Where,
    string Text
);
