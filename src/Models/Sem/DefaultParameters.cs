using Sim.Models.Syntax;

namespace Sim.Models.Sem;

/// <summary>Sorts a model's variables by their roles, and adds the parameters that lavaan would.</summary>
internal sealed class DefaultParameters
{
    private readonly ModelSyntax syntax;
    private readonly ModelDefaults defaults;
    private readonly Parameter[] loadings;
    private readonly string[] indicators;
    private readonly string[] outcomes;
    private readonly string[] predictors;

    /// <param name="syntax">What is written.</param>
    /// <param name="defaults">Whose defaults apply.</param>
    /// <param name="hasProductVariables">Whether a product of observed variables is one more variable.</param>
    public DefaultParameters(ModelSyntax syntax, ModelDefaults defaults, bool hasProductVariables)
    {
        this.syntax = syntax;
        this.defaults = defaults;
        loadings = [.. syntax.Parameters.Where(p => p.Kind == TermKind.Loading)];
        Latent = [.. loadings.Select(p => p.Left).Union(syntax.Phantoms)];
        Parameter[] regressions = [.. syntax.Parameters.Where(p => p.Kind == TermKind.Regression)];
        bool IsVariable(string name) => hasProductVariables && !name.Split(':').Any(Latent.Contains);

        // In lavaan a phantom is its own indicator, and so gets no automatic covariances.
        indicators = [.. loadings.Select(p => p.Right), .. syntax.Phantoms];
        outcomes = [.. regressions.Select(p => p.Left)];
        predictors = [.. regressions.SelectMany(p => IsVariable(p.Right) ? [p.Right] : p.Right.Split(':'))];
        Parameter[] moments = [.. syntax.Parameters.Where(p => !p.IsPath)];
        if (moments.FirstOrDefault(p => p.Sides.Any(name => name.Contains(':') && !IsVariable(name))) is Parameter bad)
        {
            throw bad.Place.Fault(
                $"'{bad.Term}' is not supported: here the moments of a product follow from its parts. Remove it."
            );
        }
        string[] mentioned = [.. moments.SelectMany(p => p.Sides)];
        Observed = [.. indicators.Concat(outcomes).Concat(predictors).Concat(mentioned).Except(Latent)];

        // A predictor that is mentioned loses its automatic covariances, as does a product of what is explained.
        bool IsExogenous(string name) => !name.Split(':').Intersect(indicators.Concat(outcomes)).Any();
        Covariates = [.. Observed.Intersect(predictors).Where(IsExogenous).Except(mentioned)];
    }

    public string[] Observed { get; }

    public string[] Latent { get; }

    /// <summary>The observed predictors that the model says nothing else of.</summary>
    public string[] Covariates { get; }

    private bool IsBare => defaults.Convention == Convention.Lavaan;

    /// <summary>The written parameters, then the added ones.</summary>
    public IEnumerable<Parameter> All()
    {
        IEnumerable<Parameter> added = [.. Variances(), .. Covariances(), .. Intercepts()];
        return WithScalesSet().Concat(added).DistinctBy(p => p.Identity);
    }

    /// <summary>Each factor's first loading or its variance is fixed, unless the user says otherwise.</summary>
    private IEnumerable<Parameter> WithScalesSet()
    {
        IEnumerable<Parameter> setters =
            defaults.StdLv ? syntax.Parameters.Where(p => p.IsVariance && Latent.Contains(p.Left))
            : IsBare ? []
            : loadings.DistinctBy(p => p.Left);
        HashSet<Parameter> toFix = [.. setters.Where(p => !p.Freed && p.Fixed is null)];
        return syntax.Parameters.Select(p => toFix.Contains(p) ? p with { Fixed = p.Start ?? 1 } : p);
    }

    /// <summary>The error of a factor's only indicator is fixed to 0.</summary>
    private IEnumerable<Parameter> Variances()
    {
        bool IsAlone(Parameter p) => loadings.Count(other => other.Left == p.Left || other.Right == p.Right) == 1;
        HashSet<string> errorFree = [.. loadings.Where(IsAlone).Select(p => p.Right)];
        double? ValueOf(string name) =>
            defaults.StdLv && Latent.Contains(name) ? 1
            : errorFree.Contains(name) || (IsBare && !Covariates.Contains(name)) ? 0
            : null;
        return Observed.Concat(Latent).Select(name => Added(TermKind.Covariance, name, name, ValueOf(name)));
    }

    private IEnumerable<Parameter> Covariances()
    {
        string[] exogenousFactors = [.. Latent.Except(indicators).Except(outcomes)];
        string[] finalOutcomes = [.. Latent.Concat(Observed).Intersect(outcomes).Except(indicators).Except(predictors)];
        double? value = IsBare ? 0 : null;
        return [.. AllPairs(exogenousFactors, value), .. AllPairs(finalOutcomes, value), .. AllPairs(Covariates, null)];
    }

    /// <summary>Under any convention the means of covariates are free, which gives what lavaan's fixed.x does.</summary>
    private IEnumerable<Parameter> Intercepts()
    {
        bool isGrowth = defaults.Convention == Convention.Growth;
        bool IsFree(string observed) => !(isGrowth || IsBare) || Covariates.Contains(observed);
        return
        [
            .. Observed.Select(name => Added(TermKind.Intercept, name, "", IsFree(name) ? null : 0)),
            .. Latent.Select(name => Added(TermKind.Intercept, name, "", isGrowth ? null : 0)),
        ];
    }

    private IEnumerable<Parameter> AllPairs(string[] names, double? value) =>
        from left in names.Index()
        from right in names.Skip(left.Index + 1)
        select Added(TermKind.Covariance, left.Item, right, value);

    private Parameter Added(TermKind kind, string left, string right, double? value) =>
        new(kind, left, right, syntax.Place) { Fixed = value, IsDefault = true };
}
