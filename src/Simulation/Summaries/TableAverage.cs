using Sim.Simulation.Tables;

namespace Sim.Simulation.Summaries;

/// <summary>An average that a table shows, with the jackknife that gathers its Monte Carlo error.</summary>
internal sealed record TableAverage(Query Query, Jackknife Jackknife);
