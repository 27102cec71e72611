using Sim.Models;

namespace Sim.Simulation;

/// <summary>An estimator of your own. Several threads call one instance at the same time.</summary>
public interface IEstimator
{
    /// <summary>The names of what it estimates, such as <c>y~x</c>. A term of the study's model gets its true value from there.</summary>
    IReadOnlyList<string> Terms { get; }

    /// <summary>Analyses one data set. An exception is recorded as the status <c>error</c>.</summary>
    /// <param name="data">Valid only during the call.</param>
    /// <param name="random">This replication's own stream. With any other source of randomness, a run cannot be replayed.</param>
    Estimation Estimate(DataSet data, Random random);
}

/// <summary>One estimated quantity.</summary>
/// <param name="Term">One of the estimator's terms.</param>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">NaN if there is none.</param>
public readonly record struct TermEstimate(string Term, double Value, double StandardError = double.NaN);

/// <summary>What an estimator made of one data set.</summary>
public sealed class Estimation
{
    private Estimation(string status, string? reason, TermEstimate[] estimates) =>
        (Status, Reason, Estimates) = (status, reason, estimates);

    internal string Status { get; }

    internal string? Reason { get; }

    internal TermEstimate[] Estimates { get; }

    /// <summary>A proper solution.</summary>
    public static Estimation Ok(params TermEstimate[] estimates) => new("ok", null, estimates);

    /// <summary>A solution with something wrong, such as a negative variance. The study decides whether it counts.</summary>
    public static Estimation Improper(string reason, params TermEstimate[] estimates) =>
        new("improper", reason, estimates);

    /// <summary>No solution was found.</summary>
    public static Estimation Nonconverged(string reason) => new("nonconverged", reason, []);
}
