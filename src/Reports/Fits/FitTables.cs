using Sim.Estimators.Analyses;
using Sim.Estimators.Normal;
using Sim.Estimators.Scaling;
using Sim.Models.Syntax;
using Sim.Reports.Tables;

namespace Sim.Reports.Fits;

/// <summary>Fits for a person to read, in the order of lavaan's summary, with the methods side by side.</summary>
internal static class FitTables
{
    private const int PatternsShown = 8;

    private static readonly (string Title, Func<Term, bool> Holds)[] Sections =
    [
        ("Latent variables", term => term.Kind == TermKind.Loading),
        ("Regressions", term => term.Kind == TermKind.Regression),
        ("Covariances", term => term is { Kind: TermKind.Covariance, IsVariance: false }),
        ("Intercepts", term => term.Kind == TermKind.Intercept),
        ("Variances", term => term.IsVariance),
        ("Cronbach's alpha", term => term is { Kind: TermKind.Indexed, Left: ScaleAnalysis.Alpha }),
        ("Loevinger's H", term => term is { Kind: TermKind.Indexed, Left: ScaleAnalysis.H }),
        ("Mokken scale of each item, 0 for none", IsCount),
        ("Defined parameters", _ => true),
    ];

    private static readonly (string Label, Term Term, int Digits)[] Statistics =
    [
        ("Imputations pooled", Term.Imputations, 0),
        ("Log-likelihood", Term.LogLikelihood, 3),
        ("Chi-square", Term.ChiSquare, 3),
        ("Degrees of freedom", Term.Df, 0),
        ("P-value", Term.PValue, 3),
    ];

    public static IEnumerable<Table> Of(Sample sample, IReadOnlyList<NamedFit> fits) =>
        [Patterns(sample), Overview(fits), Estimates(fits)];

    private static bool IsCount(Term term) =>
        term is { Kind: TermKind.Indexed, Left: ScaleAnalysis.Cluster } || term == ScaleAnalysis.ClassError;

    private static Table Patterns(Sample sample)
    {
        MissingPatterns patterns = sample.Patterns;
        IReadOnlyList<string> items = sample.Analysis.Items;
        Row RowOf(int pattern)
        {
            string[] missing = [.. patterns.Missing(pattern).ToArray().Select(item => items[item])];
            return new Row(
                [],
                [
                    Field.Of(patterns.Rows(pattern).Length, 0),
                    missing.Length == 0 ? "nothing"
                    : missing.Length == items.Count ? "everything"
                    : string.Join(' ', missing),
                ]
            );
        }
        return Table.Plain(
            [],
            ["cases", "missing"],
            Enumerable
                .Range(0, patterns.Count)
                .OrderByDescending(pattern => patterns.Rows(pattern).Length)
                .Take(PatternsShown)
                .Select(RowOf)
        ) with
        {
            Title =
                $"Data: {sample.Items.Rows} cases, {patterns.CompleteRows} of them complete; {items.Count} variables; missingness patterns: {patterns.Count}",
            Notes =
                patterns.Count > PatternsShown ? [$"Rarer patterns not shown: {patterns.Count - PatternsShown}."] : [],
        };
    }

    private static Table Overview(IReadOnlyList<NamedFit> fits) =>
        Table.Plain(
            [""],
            fits.Select(named => named.Method),
            [
                new Row(["Cases used"], [.. fits.Select(named => Field.Of(named.Cases, 0))]),
                .. Statistics
                    .Select(statistic => new Row(
                        [statistic.Label],
                        [.. fits.Select(named => Field.Of(named.Fit[statistic.Term].Value, statistic.Digits))]
                    ))
                    .Where(row => row.Fields.Any(field => !field.IsEmpty)),
            ]
        ) with
        {
            Title = "Fit",
            Notes =
            [
                .. fits.Select(named =>
                    $"{named.Method}: {named.Fit.Outcome.Status}{(named.Fit.Outcome.Reason is string reason ? $" ({reason})" : "")}"
                ),
            ],
        };

    private static Table Estimates(IReadOnlyList<NamedFit> fits)
    {
        Term[] terms = [.. fits.SelectMany(named => named.Fit.Terms).Distinct().Where(term => !term.IsStatistic)];

        // With more than two methods, the full inference of each would not fit a screen.
        int shown = fits.Count > 2 ? 2 : FitOutput.Columns.Count;
        Row RowOf(Term term) =>
            new(
                [term.Text],
                [
                    .. fits.SelectMany(named =>
                        FitOutput
                            .Inference(named.Fit[term])
                            .Take(shown)
                            .Select(value => Field.Of(value, IsCount(term) ? 0 : 3))
                    ),
                ]
            );
        IEnumerable<Panel> panels = terms
            .GroupBy(term => Array.FindIndex(Sections, section => section.Holds(term)))
            .OrderBy(section => section.Key)
            .Select(section => new Panel([Sections[section.Key].Title + ":"], [.. section.Select(RowOf)]));
        return new Table(
            [""],
            [
                .. fits.SelectMany(named =>
                    FitOutput.Columns.Take(shown).Select(column => (IReadOnlyList<string>)[named.Method, column])
                ),
            ],
            [.. panels]
        ).WithoutEmptyColumns() with
        {
            Title = "Estimates",
            PanelDimensions = [""],
            ColumnDimensions = ["", ""],
            Notes =
                shown > 2
                    ? ["lower and upper bound a 95% interval."]
                    : ["--format csv also gives z, p and the 95% interval."],
        };
    }
}
