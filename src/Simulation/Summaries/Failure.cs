namespace Sim.Simulation.Summaries;

/// <summary>Fits that failed for one reason, and the first of them.</summary>
internal sealed record Failure(string Method, string Status, string Reason, long Count, string Cell, int Replication);
