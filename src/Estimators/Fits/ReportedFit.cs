using Sim.Models.Syntax;

namespace Sim.Estimators.Fits;

/// <summary>Reads the result of a user's own method, which gives its terms and its status as text.</summary>
internal static class ReportedFit
{
    private const int LongestReason = 300;

    /// <summary>
    /// Terms that were not asked for are ignored. One that makes no sense is left empty, and fails the fit.
    /// </summary>
    public static Fit Read(
        TermList terms,
        IEnumerable<(string Term, Estimate Estimate)> estimates,
        string status,
        string? reason
    )
    {
        var fit = new Fit(terms, OutcomeOf(status, reason));
        ILookup<Term, Estimate> reported = estimates.ToLookup(pair => Term.Parse(pair.Term), pair => pair.Estimate);
        for (int i = 0; i < terms.Count; i++)
        {
            Estimate[] given = [.. reported[terms[i]].Distinct().DefaultIfEmpty(Estimate.Missing)];
            Outcome outcome = Check(terms[i], given);
            if (outcome.IsOk)
            {
                fit.Estimates[i] = Storable(given[0]);
            }
            else if (fit.Outcome.IsOk)
            {
                fit.Outcome = outcome;
            }
        }
        if (fit.Outcome.IsOk && !Array.Exists(fit.Estimates, estimate => double.IsFinite(estimate.Value)))
        {
            fit.Outcome = new Outcome(
                Problems.Error,
                $"the method gave no estimate of any of its terms, such as '{terms[0]}'"
            );
        }
        return fit;
    }

    private static Outcome Check(Term term, Estimate[] given)
    {
        if (MistakeIn(given) is string mistake)
        {
            return new Outcome(Problems.Error, $"the method gave '{term}' {mistake}");
        }
        bool isInfinite = double.IsInfinity(given[0].Value) || double.IsInfinity(given[0].Se);
        return isInfinite
            ? new Outcome(Problems.Improper, $"the estimate or standard error of '{term}' is infinite")
            : Outcome.Ok;
    }

    private static string? MistakeIn(Estimate[] given) =>
        given[0] switch
        {
            _ when given.Length > 1 => "more than once, with different values; give each group's term its own name",
            { Se: < 0 } => "a negative standard error",
            { Df: < 0 } => "negative degrees of freedom",
            { Lower: double.NaN, Upper: not double.NaN } or { Lower: not double.NaN, Upper: double.NaN } =>
                "only one limit of its interval; the other limit of a one-sided interval is -Inf or Inf",
            { Lower: double.PositiveInfinity } or { Upper: double.NegativeInfinity } => "an empty interval",
            Estimate only when only.Lower > only.Upper => "a lower limit above its upper limit",
            _ => null,
        };

    /// <summary>
    /// A part stores an infinity as null, so the open end of an interval becomes the largest double. Degrees of freedom
    /// of 0 or infinity stand for the normal distribution.
    /// </summary>
    private static Estimate Storable(Estimate estimate) =>
        estimate with
        {
            Df = estimate.Df is > 0 and < double.PositiveInfinity ? estimate.Df : double.NaN,
            Lower = Math.Max(estimate.Lower, double.MinValue),
            Upper = Math.Min(estimate.Upper, double.MaxValue),
        };

    private static Outcome OutcomeOf(string status, string? reason)
    {
        string shortened = string.IsNullOrWhiteSpace(reason)
            ? $"the method reported the status '{status}'"
            : reason[..Math.Min(reason.Length, LongestReason)].Trim();
        return status switch
        {
            "ok" => Outcome.Ok,
            "nonconverged" => new Outcome(Problems.Nonconverged, shortened),
            "improper" => new Outcome(Problems.Improper, shortened),
            _ => new Outcome(Problems.Error, shortened),
        };
    }
}
