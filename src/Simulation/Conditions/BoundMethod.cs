using Sim.Estimators.Analyses;
using Sim.Estimators.External;
using Sim.Estimators.Fits;
using Sim.Models;
using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Simulation.Conditions;

/// <summary>An estimator in one cell, with its stream and the study's rules for outliers and stored terms.</summary>
internal sealed class BoundMethod
{
    private readonly IMethod method;
    private readonly StreamAddress stream;
    private readonly Term[] watched;
    private readonly double outlierLimit;

    public BoundMethod(
        string id,
        IMethod method,
        StreamAddress stream,
        HashSet<Term> storedTerms,
        HashSet<Term> watchedTerms,
        double outlierLimit
    )
    {
        Id = id;
        this.method = method;
        this.stream = stream;
        this.outlierLimit = outlierLimit;
        watched = [.. method.Terms.Where(watchedTerms.Contains)];

        // A fit needs at least one row to carry its status.
        Terms = new TermList(method.Terms.Where(storedTerms.Contains).DefaultIfEmpty(method.Terms[0]));
    }

    public string Id { get; }

    public IMethod Method => method;

    /// <summary>The terms that are stored.</summary>
    public TermList Terms { get; }

    /// <summary>
    /// An exception becomes this fit's status <c>error</c>, and touches no other method or replication.
    /// </summary>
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
            string reason = error is InputException ? error.Message : $"{error.GetType().Name}: {error.Message}";
            return new Fit(Terms, new Outcome(Problems.Error, reason));
        }
        if (IsOutlier(whole))
        {
            string reason = $"an estimate is above {Numbers.Exact(outlierLimit)} in absolute value";
            whole.Outcome = new Outcome(Problems.Outlier, reason) | whole.Outcome;
        }
        return Terms.Count == whole.Terms.Count ? whole : whole.Select(Terms);
    }

    private bool IsOutlier(Fit fit) =>
        !fit.Outcome.Has(Problems.Nonconverged | Problems.Error)
        && Array.Exists(watched, term => Math.Abs(fit[term].Value) > outlierLimit);
}
