using Sim.Simulation.Running;

namespace Sim.Cli.Commands;

/// <summary>How this process works on a run.</summary>
/// <param name="Workers">The number of threads.</param>
/// <param name="Shard">Its share of the work.</param>
/// <param name="TableId">A table to print at the end.</param>
/// <param name="Recomputed">The methods to compute again if a correction concerns them.</param>
internal sealed record RunSettings(int Workers, Shard Shard, string? TableId, IReadOnlyList<string> Recomputed);
