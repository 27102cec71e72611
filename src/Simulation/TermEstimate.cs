using Sim.Estimators.Fits;
using Sim.Models.Syntax;

namespace Sim.Simulation;

/// <summary>One estimated quantity.</summary>
/// <param name="Term">One of the estimator's terms.</param>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">NaN if there is none.</param>
public readonly record struct TermEstimate(string Term, double Value, double StandardError = double.NaN)
{
    /// <summary>Of the estimate's t distribution. Without them, intervals and tests use the normal.</summary>
    public double? DegreesOfFreedom { get; init; }

    /// <summary>
    /// An interval of the estimator's own at the study's level, in place of the one from the standard error. A one-sided interval has an
    /// infinite limit.
    /// </summary>
    public (double Lower, double Upper)? Interval { get; init; }

    internal static TermEstimate From(Term term, Estimate estimate) =>
        new(term.Text, estimate.Value, estimate.Se)
        {
            DegreesOfFreedom = double.IsNaN(estimate.Df) ? null : estimate.Df,
            Interval = double.IsNaN(estimate.Lower) ? null : (estimate.Lower, estimate.Upper),
        };

    internal Estimate ToEstimate() =>
        new(
            Value,
            StandardError,
            DegreesOfFreedom ?? double.NaN,
            Interval?.Lower ?? double.NaN,
            Interval?.Upper ?? double.NaN
        );
}
