using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Scaling;
using Sim.Models.Input;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Reports.Formats;

namespace Sim.Reports.Fits;

/// <summary>The estimates of one model, in the sections of lavaan's summary.</summary>
internal sealed class EstimateTable(IReadOnlyList<NamedFit> fits, ParameterTable? model, Reporting reporting)
{
    private const int Digits = 3;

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
        ("Thresholds", term => term.Kind == TermKind.Threshold),
        ("Scale factors", term => term.Kind == TermKind.Scaling),
        ("Variances", term => term.IsVariance),
        ("R-square", term => term is { Kind: TermKind.Indexed, Left: ExtraTerms.R2 }),
        ("Cronbach's alpha", term => term is { Kind: TermKind.Indexed, Left: ScaleAnalysis.Alpha }),
        ("Loevinger's H", term => term is { Kind: TermKind.Indexed, Left: ScaleAnalysis.H }),
        ("Mokken scale of each item, 0 for none", IsCount),
        ("Defined parameters", term => term.Kind == TermKind.Named),
        ("Standardized", _ => true),
    ];

    /// <summary>Each parameter's term, and its value if that is fixed.</summary>
    private readonly OrderedDictionary<Term, double?> parameters = new(ParametersOf(model));

    private IReadOnlyList<string> Groups => model?.Grouping?.Names ?? [];

    private bool IsInFull => fits.Count <= MostMethodsInFull;

    private int ColumnsEach => IsInFull ? FitOutput.Columns.Count : BriefColumns;

    public Table Build(string title)
    {
        string[] columns = [.. FitOutput.Columns.Take(ColumnsEach), "std.all", ExtraTerms.Fmi];
        string[][] headings = [.. fits.SelectMany(named => columns.Select(column => new[] { named.Method, column }))];
        List<Panel> panels = [];
        foreach (
            var section in Terms()
                .GroupBy(term => (Group: GroupOf(term), Kind: SectionOf(term)))
                .OrderBy(each => each.Key)
        )
        {
            string group = section.Key.Group < Groups.Count ? $", {Groups[section.Key.Group]}" : "";
            panels.Add(new Panel([$"{Sections[section.Key.Kind].Title}{group}:"], [.. section.Select(RowOf)]));
        }
        string level = Numbers.Percent(reporting.Confidence);
        return new Table([""], headings, panels).WithoutEmptyColumns() with
        {
            Title = title,
            PanelDimensions = [""],
            ColumnDimensions = ["", ""],
            Notes =
            [
                IsInFull
                    ? $"lower and upper bound a {level} interval."
                    : $"--format csv also gives z, p and the {level} interval.",
            ],
        };
    }

    private static bool IsCount(Term term) =>
        term is { Kind: TermKind.Indexed, Left: ScaleAnalysis.Cluster } || term == ScaleAnalysis.ClassError;

    private static int SectionOf(Term term) => Array.FindIndex(Sections, section => section.Holds(term));

    private static IEnumerable<KeyValuePair<Term, double?>> ParametersOf(ParameterTable? table) =>
        table?.Grouping is Grouping grouping
            ? grouping
                .TablesOf(table)
                .Zip(grouping.Names)
                .SelectMany(group =>
                    group.First.Parameters.Select(p => KeyValuePair.Create(p.Term.At(group.Second), p.Fixed))
                )
            : (table?.Parameters ?? []).Select(p => KeyValuePair.Create(p.Term, p.Fixed));

    /// <summary>What has no group comes last.</summary>
    private int GroupOf(Term term) =>
        term.Group is string name && Groups.Contains(name) ? Groups.IndexOf(name) : Groups.Count;

    /// <summary>In the model's order, with the parameters that are fixed to another value than 0.</summary>
    private IEnumerable<Term> Terms()
    {
        HashSet<Term> reported = [.. fits.SelectMany(named => named.Fit.Terms)];
        IEnumerable<Term> ofModel = parameters.Keys.Where(term =>
            parameters[term] is not (null or 0) || reported.Contains(term)
        );
        bool HasRow(Term term) =>
            term switch
            {
                { Kind: TermKind.Indexed, Left: ExtraTerms.Fmi } => false,
                { Kind: TermKind.Indexed, Left: ExtraTerms.Std } => reporting.Extras.HasFlag(Extras.Standardized),
                _ => !FitOverview.Shows(term, model),
            };
        return ofModel.Union(fits.SelectMany(named => named.Fit.Terms)).Where(HasRow);
    }

    private Row RowOf(Term term)
    {
        int digits = IsCount(term) ? 0 : Digits;
        return new Row(
            [term.Text],
            [.. fits.SelectMany(named => ValuesOf(term, named.Fit)).Select(value => Field.Of(value, digits))]
        );
    }

    private IEnumerable<double> ValuesOf(Term term, Fit fit)
    {
        Estimate estimate = fit[term];
        if (!fit.Terms.Contains(term) && parameters.GetValueOrDefault(term) is double value)
        {
            estimate = new Estimate(value);
        }

        // What is shown unasked is not resampled, so its error would be of another kind than the rest.
        bool isBare =
            term is { Kind: TermKind.Indexed, Left: ExtraTerms.R2 } && !reporting.Extras.HasFlag(Extras.Standardized);
        return
        [
            .. FitOutput
                .Inference(isBare ? new Estimate(estimate.Value) : estimate, reporting.Confidence)
                .Take(ColumnsEach),
            fit[ExtraTerms.StandardizedOf(term)].Value,
            fit[ExtraTerms.FmiOf(term)].Value,
        ];
    }
}
