namespace Sim.Models;

/// <summary>The names under which results are reported: lavaan's, without spaces, and the statistics of a fit.</summary>
internal static class Terms
{
    public const string ChiSquare = "chisq";
    public const string Df = "df";
    public const string PValue = "pvalue";
    public const string LogLikelihood = "logl";

    /// <summary>How many completed data sets were pooled.</summary>
    public const string Imputations = "imputations";

    /// <summary>Whether a term describes the fit as a whole, so that it has no standard error and no true value.</summary>
    public static bool IsStatistic(string term) => term is ChiSquare or Df or PValue or LogLikelihood or Imputations;

    /// <summary>Without spaces, and with the two sides of a covariance in one order.</summary>
    public static string Canonical(string term) => string.Join("~~", term.Replace(" ", "").Split("~~").Order(StringComparer.Ordinal));
}
