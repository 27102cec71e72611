using Sim.Estimators.Fits;
using Sim.Models.Input;
using Sim.Models.Syntax;

namespace Sim.Estimators.External;

/// <summary>Reads the lines with which a user's program answers one data set. See docs/own-methods.md.</summary>
internal static class ProtocolAnswer
{
    /// <summary>The word <c>estimate</c> and the term come before the numbers.</summary>
    private const int FirstNumber = 2;
    private const int MostNumbers = 5;

    public static Fit Read(TermList terms, List<string[]> lines)
    {
        List<(string, Estimate)> estimates = [];
        foreach (string[] fields in lines.Where(fields => IsEstimateOf(terms, fields)))
        {
            string term = fields[1];
            string[] texts = [.. fields.Skip(FirstNumber).Take(MostNumbers)];
            if (Array.Find(texts, text => NumberOf(text) is null) is string unreadable)
            {
                return ReportedFit.Read(terms, [], "error", $"for '{term}', '{unreadable}' is not a number");
            }
            double At(int position) => NumberOf(texts.ElementAtOrDefault(position) ?? "")!.Value;
            estimates.Add((term, new Estimate(Value: At(0), Se: At(1), Df: At(2), Lower: At(3), Upper: At(4))));
        }
        string status = lines[^1].ElementAtOrDefault(1) ?? "";
        string? reason = lines[^1].ElementAtOrDefault(2);
        return ReportedFit.Read(terms, estimates, status, reason);
    }

    private static bool IsEstimateOf(TermList terms, string[] fields) =>
        fields is ["estimate", string term, ..] && terms.Contains(Term.Parse(term));

    /// <summary>Null for text that is neither a number nor a common language's word for a missing one.</summary>
    private static double? NumberOf(string text) =>
        text.Trim().ToLowerInvariant() switch
        {
            "" or "." or "na" or "nan" or "-nan" or "none" or "null" or "missing" => double.NaN,
            "inf" or "+inf" or "infinity" or "+infinity" => double.PositiveInfinity,
            "-inf" or "-infinity" => double.NegativeInfinity,
            _ => Numbers.TryParse(text, out double value) ? value : null,
        };
}
