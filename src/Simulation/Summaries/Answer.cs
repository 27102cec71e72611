using Sim.Simulation.Measures;

namespace Sim.Simulation.Summaries;

/// <summary>The answer to a query.</summary>
/// <param name="Measured">The value and its Monte Carlo error.</param>
/// <param name="Replications">The mean number of replications that its members ran.</param>
/// <param name="IsPartial">Some of its cells, methods or terms were not run, or have no value.</param>
internal readonly record struct Answer(Measured Measured, double Replications, bool IsPartial)
{
    /// <summary>One for each row behind it. A true value has none.</summary>
    public IReadOnlyList<ReplicationCount> Counts { get; init; } = [];
}
