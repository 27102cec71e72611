namespace Sim.Estimators;

/// <summary>What can be wrong with a fit. A fit can have several problems at once.</summary>
[Flags]
internal enum Problems
{
    None = 0,
    Nonconverged = 1,
    Singular = 2,
    NoStandardErrors = 4,
    NegativeVariance = 8,
    CorrelationAboveOne = 16,
    Outlier = 32,
    Error = 64,

    /// <summary>Improper in a way that only a user's own method knows.</summary>
    Improper = 128,
}

/// <summary>The problems of a fit, and the first reason given for them.</summary>
internal readonly record struct Outcome(Problems Problems, string? Reason)
{
    public const Problems Improper = Problems.Singular | Problems.NoStandardErrors | Problems.NegativeVariance | Problems.CorrelationAboveOne | Problems.Improper;

    public bool IsOk => Problems == Problems.None;

    /// <summary>The gravest problem names the status.</summary>
    public string Status =>
        Has(Problems.Error) ? "error"
        : Has(Problems.Nonconverged) ? "nonconverged"
        : Has(Problems.Outlier) ? "outlier"
        : Has(Improper) ? "improper"
        : "ok";

    public static Outcome operator |(Outcome first, Outcome second) => new(first.Problems | second.Problems, first.Reason ?? second.Reason);

    public bool Has(Problems any) => (Problems & any) != 0;
}

/// <summary>One term of a fit. What a method does not give is NaN.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="Se">Its standard error.</param>
/// <param name="Df">The degrees of freedom of its t distribution, where it has one.</param>
/// <param name="Lower">With <paramref name="Upper"/>, a 95% interval that is not estimate plus or minus a multiple of the standard error.</param>
/// <param name="Upper">See <paramref name="Lower"/>.</param>
internal readonly record struct Estimate(double Value, double Se = double.NaN, double Df = double.NaN, double Lower = double.NaN, double Upper = double.NaN)
{
    public static Estimate Missing => new(double.NaN);
}

/// <summary>The result of one method on one data set: an estimate for each of the method's terms, and what went wrong.</summary>
internal sealed class Fit
{
    public Fit(int terms, Outcome outcome = default)
    {
        (Estimates, Outcome) = (new Estimate[terms], outcome);
        Array.Fill(Estimates, Estimate.Missing);
    }

    public Estimate[] Estimates { get; }

    public Outcome Outcome { get; set; }

    /// <summary>The cases that the method used, where that may be fewer than all.</summary>
    public int? Cases { get; set; }

    /// <summary>The result of a user's own method, which names its terms and its status. Terms that were not asked for are ignored.</summary>
    public static Fit FromNamed(IReadOnlyList<string> terms, IEnumerable<(string Term, Estimate Estimate)> estimates, string status, string? reason)
    {
        const int longestReason = 300;
        reason = string.IsNullOrWhiteSpace(reason) ? $"the method reported the status '{status}'" : reason[..Math.Min(reason.Length, longestReason)].Trim();
        var fit = new Fit(terms.Count, status switch
        {
            "ok" => default,
            "nonconverged" => new Outcome(Problems.Nonconverged, reason),
            "improper" => new Outcome(Problems.Improper, reason),
            _ => new Outcome(Problems.Error, reason),
        });
        ILookup<string, Estimate> named = estimates.ToLookup(pair => Models.Terms.Canonical(pair.Term), pair => pair.Estimate);
        for (int i = 0; i < terms.Count; i++)
        {
            fit.Estimates[i] = named[Models.Terms.Canonical(terms[i])].FirstOrDefault(Estimate.Missing);
        }
        if (fit.Outcome.IsOk && !Array.Exists(fit.Estimates, estimate => double.IsFinite(estimate.Value)))
        {
            fit.Outcome = new Outcome(Problems.Error, $"the method gave no estimate of any of its terms, such as '{terms[0]}'");
        }
        return fit;
    }
}
