using Sim.Models.Input;
using Sim.Models.Syntax;

namespace Sim.Simulation;

/// <summary>What an estimator made of one data set.</summary>
public sealed class Estimation
{
    internal Estimation(string status, string? reason, IReadOnlyList<TermEstimate> estimates)
    {
        Status = status;
        Reason = reason;
        Estimates = estimates;
    }

    /// <summary><c>ok</c>, <c>improper</c> or <c>nonconverged</c>.</summary>
    public string Status { get; }

    /// <summary>What went wrong; null if nothing did.</summary>
    public string? Reason { get; }

    /// <summary>The estimates, in the estimator's order. A value that was not found is NaN.</summary>
    public IReadOnlyList<TermEstimate> Estimates { get; }

    /// <summary>One term's estimate. Spaces, and the order of a covariance's sides, do not matter.</summary>
    /// <exception cref="KeyNotFoundException">There is no estimate of that term.</exception>
    public TermEstimate this[string term]
    {
        get
        {
            Term wanted = Term.Parse(term);
            foreach (TermEstimate estimate in Estimates)
            {
                if (Term.Parse(estimate.Term) == wanted)
                {
                    return estimate;
                }
            }
            string advice = Spelling.Advice(term, Estimates.Select(estimate => estimate.Term));
            throw new KeyNotFoundException($"There is no estimate of '{term}'. {advice}");
        }
    }

    /// <summary>A proper solution.</summary>
    public static Estimation Ok(params TermEstimate[] estimates) => new("ok", null, estimates);

    /// <summary>A solution with something wrong, such as a negative variance. The study decides if it counts.</summary>
    public static Estimation Improper(string reason, params TermEstimate[] estimates) =>
        new("improper", reason, estimates);

    /// <summary>No solution was found.</summary>
    public static Estimation Nonconverged(string reason) => new("nonconverged", reason, []);
}
