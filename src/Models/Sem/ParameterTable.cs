using Sim.Models.Input;
using Sim.Models.Syntax;

namespace Sim.Models.Sem;

/// <summary>
/// Every parameter of a model: the user's, and those that lavaan's sem(meanstructure = TRUE, fixed.x = FALSE) adds.
/// </summary>
internal sealed class ParameterTable
{
    private readonly Parameter[] loadings;
    private readonly string[] indicators;
    private readonly string[] outcomes;
    private readonly string[] predictors;

    /// <summary>The variables whose variance, covariance or mean is written.</summary>
    private readonly string[] mentioned;

    public ParameterTable(ModelSyntax syntax)
    {
        Syntax = syntax;
        loadings = OfKind(TermKind.Loading);
        Parameter[] regressions = OfKind(TermKind.Regression);

        // In lavaan a phantom is its own indicator, and so gets no automatic covariances.
        indicators = [.. loadings.Select(p => p.Right), .. syntax.Phantoms];
        outcomes = [.. regressions.Select(p => p.Left)];
        predictors = [.. regressions.SelectMany(p => p.Right.Split(':'))];
        mentioned =
        [
            .. syntax.Parameters.Where(p => !p.IsPath).SelectMany(p => new[] { p.Left, p.Right }).Except([""]),
        ];
        Latent = [.. loadings.Select(p => p.Left).Union(syntax.Phantoms)];
        Observed = [.. indicators.Concat(outcomes).Concat(predictors).Concat(mentioned).Except(Latent)];
        if (Observed.Count + Latent.Count > Limits.Variables || Observed.Count == 0)
        {
            throw syntax.Place.Fault(
                $"a model needs an observed variable, and can have at most {Limits.Variables} variables."
            );
        }
        IEnumerable<Parameter> defaults = [.. DefaultVariances(), .. DefaultCovariances(), .. DefaultIntercepts()];
        Parameters = EqualModifiers.AsLabels(WithMarkersFixed().Concat(defaults).DistinctBy(p => p.Identity));
        ModelParser.CheckCount(Parameters.Count, syntax.Place);
    }

    public ModelSyntax Syntax { get; }

    public IReadOnlyList<string> Observed { get; }

    public IReadOnlyList<string> Latent { get; }

    public IReadOnlyList<Parameter> Parameters { get; }

    public static ParameterTable Parse(SourceText source) => new(ModelParser.Parse(source));

    /// <summary>Where a variable is first named.</summary>
    public Place PlaceOf(string variable) =>
        Parameters.First(p => p.Left == variable || p.Right.Split(':').Contains(variable)).Place;

    private Parameter[] OfKind(TermKind kind) => [.. Syntax.Parameters.Where(p => p.Kind == kind)];

    /// <summary>
    /// The written parameters, with each factor's first loading fixed unless the user says otherwise.
    /// </summary>
    private IEnumerable<Parameter> WithMarkersFixed()
    {
        HashSet<Parameter> markers = [.. loadings.DistinctBy(p => p.Left).Where(p => !p.Freed && p.Fixed is null)];
        return Syntax.Parameters.Select(p => markers.Contains(p) ? p with { Fixed = p.Start ?? 1 } : p);
    }

    /// <summary>The error of a factor's only indicator is fixed to 0.</summary>
    private IEnumerable<Parameter> DefaultVariances()
    {
        bool IsAlone(Parameter p) => loadings.Count(other => other.Left == p.Left || other.Right == p.Right) == 1;
        HashSet<string> errorFree = [.. loadings.Where(IsAlone).Select(p => p.Right)];
        return Observed
            .Concat(Latent)
            .Select(name => Default(TermKind.Covariance, name, name, errorFree.Contains(name) ? 0 : null));
    }

    /// <summary>A predictor that is mentioned loses its automatic covariances, as in lavaan.</summary>
    private IEnumerable<Parameter> DefaultCovariances()
    {
        string[] exogenousFactors = [.. Latent.Except(indicators).Except(outcomes)];
        string[] finalOutcomes = [.. Latent.Concat(Observed).Intersect(outcomes).Except(indicators).Except(predictors)];
        string[] covariates = [.. Observed.Intersect(predictors).Except(indicators).Except(outcomes).Except(mentioned)];
        return [.. AllPairs(exogenousFactors), .. AllPairs(finalOutcomes), .. AllPairs(covariates)];
    }

    private IEnumerable<Parameter> DefaultIntercepts() =>
        [
            .. Observed.Select(name => Default(TermKind.Intercept, name, "", null)),
            .. Latent.Select(name => Default(TermKind.Intercept, name, "", 0)),
        ];

    private IEnumerable<Parameter> AllPairs(string[] names) =>
        from left in names.Index()
        from right in names.Skip(left.Index + 1)
        select Default(TermKind.Covariance, left.Item, right, null);

    private Parameter Default(TermKind kind, string left, string right, double? value) =>
        new(kind, left, right, Syntax.Place) { Fixed = value, IsDefault = true };
}
