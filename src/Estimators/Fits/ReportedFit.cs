using Sim.Models.Syntax;

namespace Sim.Estimators.Fits;

/// <summary>Reads the result of a user's own method, which gives its terms and its status as text.</summary>
internal static class ReportedFit
{
    private const int LongestReason = 300;

    /// <summary>Terms that were not asked for are ignored.</summary>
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
            fit.Estimates[i] = reported[terms[i]].FirstOrDefault(Estimate.Missing);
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
