using Sim.Estimators.Fits;
using Sim.Models.Syntax;

namespace Sim.Simulation.Store;

internal readonly record struct StoredFit(int Replication, Fit Fit);

/// <summary>One method's fits, in order of replication.</summary>
internal sealed record Block(string Method, TermList Terms, List<StoredFit> Fits)
{
    /// <summary>The outcomes that are summarised over all replications, usable or not.</summary>
    public IReadOnlyList<Term> OfFailuresToo { get; init; } = [];
}
