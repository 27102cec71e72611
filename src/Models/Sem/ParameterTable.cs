using Sim.Models.Input;
using Sim.Models.Syntax;

namespace Sim.Models.Sem;

/// <summary>Every parameter of a model: the user's, and those that lavaan's sem(meanstructure = TRUE, fixed.x = FALSE) adds.</summary>
internal sealed class ParameterTable
{
    public ParameterTable(ModelSyntax syntax)
    {
        Syntax = syntax;
        Parameter[] loadings = OfKind(TermKind.Loading),
            regressions = OfKind(TermKind.Regression);
        string[] indicators = [.. loadings.Select(p => p.Right)],
            outcomes = [.. regressions.Select(p => p.Left)];
        string[] predictors = [.. regressions.SelectMany(p => p.Right.Split(':'))];
        string[] mentioned =
        [
            .. syntax.Parameters.Where(p => !p.IsPath).SelectMany(p => new[] { p.Left, p.Right }).Except([""]),
        ];
        Latent = [.. loadings.Select(p => p.Left).Distinct()];
        Observed = [.. indicators.Concat(outcomes).Concat(predictors).Concat(mentioned).Except(Latent)];
        if (Observed.Count + Latent.Count > Limits.Variables || Observed.Count == 0)
        {
            throw syntax.Place.Fault(
                $"a model needs an observed variable, and can have at most {Limits.Variables} variables."
            );
        }

        // Markers are fixed to 1, and the error of a factor's only indicator to 0.
        HashSet<Parameter> markers = [.. loadings.DistinctBy(p => p.Left)];
        HashSet<string> errorFree =
        [
            .. loadings
                .Where(p => loadings.Count(other => other.Left == p.Left || other.Right == p.Right) == 1)
                .Select(p => p.Right),
        ];
        IEnumerable<Parameter> written = syntax.Parameters.Select(p =>
            markers.Contains(p) && !p.Freed && p.Fixed is null ? p with { Fixed = p.Start ?? 1 } : p
        );

        // A predictor whose variance, covariance or mean is written loses its automatic covariances, as in lavaan.
        IEnumerable<Parameter> defaults =
        [
            .. Observed
                .Concat(Latent)
                .Select(name => Default(TermKind.Covariance, name, name, errorFree.Contains(name) ? 0 : null)),
            .. Covariances([.. Latent.Except(indicators).Except(outcomes)]),
            .. Covariances([.. Latent.Concat(Observed).Intersect(outcomes).Except(indicators).Except(predictors)]),
            .. Covariances([.. Observed.Intersect(predictors).Except(indicators).Except(outcomes).Except(mentioned)]),
            .. Observed.Select(name => Default(TermKind.Intercept, name, "", null)),
            .. Latent.Select(name => Default(TermKind.Intercept, name, "", 0)),
        ];
        Parameters = [.. written.Concat(defaults).DistinctBy(p => p.Identity)];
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

    private Parameter Default(TermKind kind, string left, string right, double? value) =>
        new(kind, left, right, Syntax.Place) { Fixed = value, IsDefault = true };

    private IEnumerable<Parameter> Covariances(string[] names) =>
        names.SelectMany(
            (left, i) => names.Skip(i + 1).Select(right => Default(TermKind.Covariance, left, right, null))
        );
}
