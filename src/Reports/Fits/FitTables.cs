using Sim.Estimators;
using Sim.Models;

namespace Sim.Reports;

/// <summary>Fits for a person to read, in the order of lavaan's summary, with the methods side by side.</summary>
internal static class FitTables
{
    private const int PatternsShown = 8;

    private static readonly (string Title, Func<string, bool> Holds)[] Sections =
    [
        ("Latent variables", term => term.Contains("=~", StringComparison.Ordinal)),
        ("Regressions", term => term.Count('~') == 1 && !term.EndsWith("~1", StringComparison.Ordinal)),
        ("Covariances", term => term.Split("~~") is [string left, string right] && left != right),
        ("Intercepts", term => term.EndsWith("~1", StringComparison.Ordinal)),
        ("Variances", term => term.Contains("~~", StringComparison.Ordinal)),
        ("Cronbach's alpha", term => term.StartsWith("alpha[", StringComparison.Ordinal)),
        ("Loevinger's H", term => term.StartsWith("H[", StringComparison.Ordinal)),
        ("Mokken scale of each item, 0 for none", IsCount),
        ("Defined parameters", _ => true),
    ];

    private static readonly (string Label, string Term, int Digits)[] Statistics =
    [
        ("Imputations pooled", Terms.Imputations, 0), ("Log-likelihood", Terms.LogLikelihood, 3),
        ("Chi-square", Terms.ChiSquare, 3), ("Degrees of freedom", Terms.Df, 0), ("P-value", Terms.PValue, 3),
    ];

    public static IEnumerable<Table> Of(Sample sample, IReadOnlyList<NamedFit> fits) => [Patterns(sample), Overview(fits), Estimates(fits)];

    private static bool IsCount(string term) => term.StartsWith("cluster[", StringComparison.Ordinal) || term == ScaleAnalysis.ClassError;

    private static Table Patterns(Sample sample)
    {
        MissingPatterns patterns = sample.Patterns;
        IReadOnlyList<string> items = sample.Analysis.Items;
        Row RowOf(int pattern)
        {
            string[] missing = [.. patterns.Missing(pattern).ToArray().Select(item => items[item])];
            return new Row([], [Field.Of(patterns.Rows(pattern).Length, 0), missing.Length == 0 ? "nothing" : missing.Length == items.Count ? "everything" : string.Join(' ', missing)]);
        }
        return Table.Plain([], ["cases", "missing"], Enumerable.Range(0, patterns.Count).OrderByDescending(pattern => patterns.Rows(pattern).Length).Take(PatternsShown).Select(RowOf)) with
        {
            Title = $"Data: {sample.Items.Rows} cases, {patterns.CompleteRows} of them complete; {items.Count} variables; missingness patterns: {patterns.Count}",
            Notes = patterns.Count > PatternsShown ? [$"Rarer patterns not shown: {patterns.Count - PatternsShown}."] : [],
        };
    }

    private static Table Overview(IReadOnlyList<NamedFit> fits) => Table.Plain([""], fits.Select(named => named.Method),
        [
            new Row(["Cases used"], [.. fits.Select(named => Field.Of(named.Cases, 0))]),
            .. Statistics.Select(statistic => new Row([statistic.Label], [.. fits.Select(named => Field.Of(named[statistic.Term].Value, statistic.Digits))])).Where(row => row.Fields.Any(field => !field.IsEmpty)),
        ]) with
    {
        Title = "Fit",
        Notes = [.. fits.Select(named => $"{named.Method}: {named.Fit.Outcome.Status}{(named.Fit.Outcome.Reason is string reason ? $" ({reason})" : "")}")],
    };

    private static Table Estimates(IReadOnlyList<NamedFit> fits)
    {
        string[] terms = [.. fits.SelectMany(named => named.Terms).Distinct().Where(term => !Terms.IsStatistic(term))];

        // With more than two methods, the full inference of each would not fit a screen.
        int shown = fits.Count > 2 ? 2 : FitOutput.Columns.Count;
        Row RowOf(string term) => new([term], [.. fits.SelectMany(named => FitOutput.Inference(named[term]).Take(shown).Select(value => Field.Of(value, IsCount(term) ? 0 : 3)))]);
        IEnumerable<Panel> panels = terms.GroupBy(term => Array.FindIndex(Sections, section => section.Holds(term))).OrderBy(section => section.Key)
            .Select(section => new Panel([Sections[section.Key].Title + ":"], [.. section.Select(RowOf)]));
        return new Table([""], [.. fits.SelectMany(named => FitOutput.Columns.Take(shown).Select(column => (IReadOnlyList<string>)[named.Method, column]))], [.. panels]).WithoutEmptyColumns() with
        {
            Title = "Estimates",
            PanelDimensions = [""],
            ColumnDimensions = ["", ""],
            Notes = shown > 2 ? ["lower and upper bound a 95% interval."] : ["--format csv also gives z, p and the 95% interval."],
        };
    }
}
