using Sim.Estimators.Fits;

namespace Sim.Simulation.Store;

internal readonly record struct StoredFit(int Replication, Fit Fit);

/// <summary>One method's fits, in order of replication.</summary>
internal sealed record Block(string Method, TermList Terms, List<StoredFit> Fits);
