using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Scaling;
using Sim.Models.Syntax;
using Sim.Reports.Formats;

namespace Sim.Reports.Fits;

/// <summary>Fits for a person to read, in the order of lavaan's summary, with the methods side by side.</summary>
internal static class FitTables
{
    private const int PatternsShown = 8;
    private const int EstimateDigits = 3;

    /// <summary>With more methods, the full inference of each would not fit a screen.</summary>
    private const int MostMethodsInFull = 2;

    /// <summary>The estimate and its standard error.</summary>
    private const int BriefColumns = 2;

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
        ("Improper imputations", Term.ImproperImputations, 0),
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
        IEnumerable<Row> rows = Enumerable
            .Range(0, patterns.Count)
            .OrderByDescending(pattern => patterns.Rows(pattern).Length)
            .Take(PatternsShown)
            .Select(pattern => PatternRow(patterns, pattern, items));
        int notShown = patterns.Count - PatternsShown;
        return Table.Plain([], ["cases", "missing"], rows) with
        {
            Title =
                $"Data: {sample.Items.Rows} cases, {patterns.CompleteRows} of them complete; "
                + $"{items.Count} variables; missingness patterns: {patterns.Count}",
            Notes = notShown > 0 ? [$"Rarer patterns not shown: {notShown}."] : [],
        };
    }

    private static Row PatternRow(MissingPatterns patterns, int pattern, IReadOnlyList<string> items)
    {
        int cases = patterns.Rows(pattern).Length;
        return new Row([], [Field.Of(cases, 0), NamesOf(patterns.Missing(pattern).ToArray(), items)]);
    }

    private static string NamesOf(int[] missing, IReadOnlyList<string> items)
    {
        if (missing.Length == 0)
        {
            return "nothing";
        }
        return missing.Length == items.Count ? "everything" : string.Join(' ', missing.Select(item => items[item]));
    }

    private static Table Overview(IReadOnlyList<NamedFit> fits)
    {
        List<Row> rows = [new Row(["Cases used"], [.. fits.Select(named => Field.Of(named.Cases, 0))])];
        foreach ((string label, Term term, int digits) in Statistics)
        {
            var row = new Row([label], [.. fits.Select(named => Field.Of(named.Fit[term].Value, digits))]);
            if (!row.IsEmpty)
            {
                rows.Add(row);
            }
        }
        return Table.Plain([""], fits.Select(named => named.Method), rows) with
        {
            Title = "Fit",
            Notes = [.. fits.Select(StatusNote)],
        };
    }

    private static string StatusNote(NamedFit named)
    {
        Outcome outcome = named.Fit.Outcome;
        string reason = outcome.Reason is null ? "" : $" ({outcome.Reason})";
        return $"{named.Method}: {outcome.Status}{reason}";
    }

    private static Table Estimates(IReadOnlyList<NamedFit> fits)
    {
        bool isInFull = fits.Count <= MostMethodsInFull;
        string[] columns = [.. isInFull ? FitOutput.Columns : FitOutput.Columns.Take(BriefColumns)];
        string[][] headings = [.. fits.SelectMany(named => columns.Select(column => new[] { named.Method, column }))];

        IEnumerable<Term> terms = fits.SelectMany(named => named.Fit.Terms).Distinct().Where(term => !term.IsStatistic);
        List<Panel> panels = [];
        foreach (IGrouping<int, Term> section in terms.GroupBy(SectionOf).OrderBy(section => section.Key))
        {
            string title = Sections[section.Key].Title + ":";
            panels.Add(new Panel([title], [.. section.Select(term => EstimateRow(term, fits, columns.Length))]));
        }
        string note = isInFull
            ? "lower and upper bound a 95% interval."
            : "--format csv also gives z, p and the 95% interval.";
        return new Table([""], headings, panels).WithoutEmptyColumns() with
        {
            Title = "Estimates",
            PanelDimensions = [""],
            ColumnDimensions = ["", ""],
            Notes = [note],
        };
    }

    private static int SectionOf(Term term) => Array.FindIndex(Sections, section => section.Holds(term));

    private static Row EstimateRow(Term term, IReadOnlyList<NamedFit> fits, int columnsEach)
    {
        int digits = IsCount(term) ? 0 : EstimateDigits;
        IEnumerable<double> values = fits.SelectMany(named => FitOutput.Inference(named.Fit[term]).Take(columnsEach));
        return new Row([term.Text], [.. values.Select(value => Field.Of(value, digits))]);
    }
}
