using Sim.Estimators;
using Sim.Models;
using Sim.Numerics;

namespace Sim.Simulation;

/// <summary>An estimator in one cell, with its stream and the study's rules for outliers and stored terms.</summary>
internal sealed class BoundMethod
{
    private readonly IMethod method;
    private readonly StreamAddress stream;
    private readonly int[] stored;
    private readonly int[] watched;
    private readonly double outlierLimit;

    public BoundMethod(string id, IMethod method, StreamAddress stream, HashSet<string> storedTerms, HashSet<string> watchedTerms, double outlierLimit)
    {
        (Id, this.method, this.stream, this.outlierLimit) = (id, method, stream, outlierLimit);
        int[] Positions(HashSet<string> terms) => [.. Enumerable.Range(0, method.Terms.Count).Where(i => terms.Contains(method.Terms[i]))];

        // A fit needs at least one row to carry its status.
        (stored, watched) = (Positions(storedTerms) is { Length: > 0 } some ? some : [0], Positions(watchedTerms));
        Terms = [.. stored.Select(i => method.Terms[i])];
    }

    public string Id { get; }

    /// <summary>The terms that are stored.</summary>
    public IReadOnlyList<string> Terms { get; }

    /// <summary>An exception becomes this fit's status <c>error</c>, and touches no other method or replication.</summary>
    public Fit Apply(Sample sample, int replication, Action<Exception>? onError = null)
    {
        using Workspace.Mark scope = sample.Scratch.Scope();
        Fit whole;
        try
        {
            whole = method.Apply(sample, stream.Open(replication));
        }
        catch (Exception error) when (error is not (OutOfMemoryException or MethodUnavailableException))
        {
            onError?.Invoke(error);
            return new Fit(stored.Length, new Outcome(Problems.Error, error is InputException ? error.Message : $"{error.GetType().Name}: {error.Message}"));
        }
        if (!whole.Outcome.Has(Problems.Nonconverged | Problems.Error) && Array.Exists(watched, i => Math.Abs(whole.Estimates[i].Value) > outlierLimit))
        {
            whole.Outcome = new Outcome(Problems.Outlier, $"an estimate is above {Numbers.Exact(outlierLimit)} in absolute value") | whole.Outcome;
        }
        if (stored.Length == whole.Estimates.Length)
        {
            return whole;
        }
        var kept = new Fit(stored.Length, whole.Outcome) { Cases = whole.Cases };
        for (int i = 0; i < stored.Length; i++)
        {
            kept.Estimates[i] = whole.Estimates[stored[i]];
        }
        return kept;
    }
}
