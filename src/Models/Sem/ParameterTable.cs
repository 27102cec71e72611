using Sim.Models.Input;
using Sim.Models.Syntax;

namespace Sim.Models.Sem;

/// <summary>
/// Every parameter of a model: the user's, and those that lavaan adds with meanstructure = TRUE and fixed.x = FALSE.
/// </summary>
internal sealed record ParameterTable
{
    /// <param name="syntax">What is written.</param>
    /// <param name="defaults">Whose defaults apply.</param>
    /// <param name="hasProductVariables">
    /// Whether a product of observed variables is one more variable. In a population it is a function of its parts.
    /// </param>
    public ParameterTable(ModelSyntax syntax, ModelDefaults defaults = default, bool hasProductVariables = true)
    {
        var completion = new DefaultParameters(syntax, defaults, hasProductVariables);
        Syntax = syntax;
        Defaults = defaults;
        Latent = completion.Latent;
        Observed = completion.Observed;
        Covariates = completion.Covariates;
        if (Observed.Count + Latent.Count > Limits.Variables || Observed.Count == 0)
        {
            throw syntax.Place.Fault(
                $"a model needs an observed variable, and can have at most {Limits.Variables} variables."
            );
        }
        Parameters = EqualModifiers.AsLabels(completion.All());
        ModelParser.CheckCount(Parameters.Count, syntax.Place);
    }

    public ModelSyntax Syntax { get; }

    public ModelDefaults Defaults { get; }

    public IReadOnlyList<string> Observed { get; init; }

    public IReadOnlyList<string> Latent { get; init; }

    /// <summary>The observed predictors that the model says nothing else of.</summary>
    public IReadOnlyList<string> Covariates { get; }

    /// <summary>The last observed variables, which the model leaves unrestricted and does not report.</summary>
    public IReadOnlyList<string> Correlates { get; init; } = [];

    public IReadOnlyList<Parameter> Parameters { get; init; }

    /// <summary>Null for a model of one group.</summary>
    public Grouping? Grouping { get; init; }

    /// <summary>The variables that are declared ordered, each with its categories in order.</summary>
    public IReadOnlyDictionary<string, double[]> Ordered { get; init; } = new Dictionary<string, double[]>();

    /// <summary>Their positions among the observed variables.</summary>
    public int[] OrderedPositions =>
        [.. Enumerable.Range(0, Observed.Count).Where(j => Ordered.ContainsKey(Observed[j]))];

    /// <summary>Whether the parameters are those of their latent responses. Otherwise they count as numbers.</summary>
    public bool IsOfResponses { get; init; }

    /// <summary>Whether the responses have no thresholds, so that the model is of their correlations alone.</summary>
    public bool OmitsThresholds { get; init; }

    /// <summary>
    /// Whether a category that a sample lacks is left out, with one threshold. Otherwise the fit fails.
    /// </summary>
    public bool DropsEmptyCategories { get; init; }

    /// <summary>
    /// The variables that the data must give: the observed ones, with each product's parts in its place.
    /// </summary>
    public IEnumerable<string> Measured => Observed.SelectMany(name => name.Split(':')).Distinct();

    /// <summary>The slopes of products that are no variables, and so need a method of their own.</summary>
    public IEnumerable<Parameter> Interactions => Parameters.Where(p => p.IsInteraction && !Observed.Contains(p.Right));

    public static ParameterTable Parse(SourceText source, ModelDefaults defaults = default) =>
        new(ModelParser.Parse(source), defaults);

    /// <summary>Refuses a <c>c()</c> that does not fit the groups.</summary>
    public void CheckGroups()
    {
        foreach (Parameter parameter in Parameters)
        {
            parameter.InGroup(0, Grouping?.Names.Count ?? 1);
        }
    }

    /// <summary>Where a variable is first named.</summary>
    public Place PlaceOf(string variable) =>
        Parameters.First(p => p.Sides.Any(side => side == variable || side.Split(':').Contains(variable))).Place;

    /// <summary>The model of the latent responses, if any variables are ordered.</summary>
    public ParameterTable WithResponses() => Ordered.Count == 0 || IsOfResponses ? this : LatentResponses.Of(this);

    /// <summary>The same model, with nothing said of the products' own moments.</summary>
    public ParameterTable WithoutProductVariables()
    {
        Parameter[] kept = [.. Syntax.Parameters.Where(p => p.IsPath || !p.Sides.Any(side => side.Contains(':')))];
        return new ParameterTable(Syntax with { Parameters = kept }, Defaults, hasProductVariables: false);
    }

    /// <summary>
    /// With saturated correlates (Graham, 2003). Each is regressed on all observed variables, which implies the same
    /// moments as covariances with their residuals do, and needs no variable to have a residual.
    /// </summary>
    public ParameterTable WithCorrelates(IReadOnlyList<string> correlates)
    {
        Parameter[] added =
        [
            .. from correlate in correlates
            from predictor in Observed
            select Free(TermKind.Regression, correlate, predictor),
            .. from left in correlates.Index()
            from right in correlates.Skip(left.Index)
            select Free(TermKind.Covariance, left.Item, right),
            .. correlates.Select(correlate => Free(TermKind.Intercept, correlate, "")),
        ];
        return this with
        {
            Observed = [.. Observed, .. correlates],
            Correlates = correlates,
            Parameters = [.. Parameters, .. added],
        };
    }

    /// <summary>The baseline of fit indices: only covariates covary, and any correlates stay as they are.</summary>
    public ParameterTable Baseline()
    {
        string[] own = [.. Observed.Except(Correlates)];
        Parameter[] parameters =
        [
            .. own.Select(name => Free(TermKind.Covariance, name, name)),
            .. from left in Covariates.Index()
            from right in Covariates.Skip(left.Index + 1)
            select Free(TermKind.Covariance, left.Item, right),
        ];
        ParameterTable baseline = new ParameterTable(new ModelSyntax(parameters, [], [], Syntax.Place)).WithCorrelates(
            Correlates
        ) with
        {
            Grouping = Grouping is null ? null : new Grouping(Grouping.Names),
            Ordered = Ordered,
            OmitsThresholds = OmitsThresholds,
        };
        return IsOfResponses ? baseline.WithResponses() : baseline;
    }

    private Parameter Free(TermKind kind, string left, string right) =>
        new(kind, left, right, Syntax.Place) { IsDefault = true };
}
