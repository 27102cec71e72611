namespace Sim.Simulation.Summaries;

/// <summary>The replications that a row of the summary uses, and those that the study asks for.</summary>
internal readonly record struct ReplicationCount(int Used, int Asked);
