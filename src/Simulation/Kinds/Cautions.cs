using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Sem;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Models.Sem;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>
/// What is allowed, but may not give what a reader takes it for. Studies and <c>sim fit</c> both say it.
/// </summary>
internal static class Cautions
{
    /// <summary>The methods for complete data whose names do not say that they delete cases.</summary>
    public static bool DeletesCases(string kind, Analysis analysis) =>
        kind is "mlm" or "mlmv" or "gls" or "uls" || (kind == "wls" && !analysis.HasOrdered);

    public static bool HeedsOrder(string kind, IMethod method) =>
        kind == ImputationKinds.Mixed || method.Terms.HasThresholds;

    /// <param name="analysis">What is estimated.</param>
    /// <param name="defaults">How the user chooses a model's defaults, if they have not; otherwise null.</param>
    public static IEnumerable<(Place Place, string Message)> Of(Analysis analysis, string? defaults)
    {
        foreach (ParameterTable model in analysis.Models)
        {
            if (defaults is not null && GrowthLook.Of(model) is string look)
            {
                yield return (model.Syntax.Place, $"{look} Give {defaults}growth, or {defaults}sem if that is meant.");
            }
        }
        foreach (ModelComparison pair in analysis.Named?.Comparisons ?? [])
        {
            NamedModel restricted = analysis.Named!.Models[pair.Restricted];
            NamedModel general = analysis.Named.Models[pair.General];
            if (
                Nesting.IsRefuted(
                    new SemModel(restricted.Table.WithResponses()),
                    new SemModel(general.Table.WithResponses())
                )
            )
            {
                yield return (
                    pair.Place,
                    $"'{restricted.Name}' seems not to be nested in '{general.Name}', and then their difference is not "
                        + "chi-square. Compare their aic or bic."
                );
            }
        }
    }

    public static IEnumerable<string> Of(Kind kind, Section options, Analysis analysis, IMethod method)
    {
        bool resamples =
            options.Choice(ResamplingKeys.Intervals.Name)
                is not (
                    ResamplingKeys.Wald
                    or ResamplingKeys.Product
                    or ResamplingKeys.Meeker
                    or ResamplingKeys.Jackknife
                )
            || options.Flag(ResamplingKeys.BollenStine.Name);
        if (options[ResamplingKeys.Draws.Name] is not null && !resamples)
        {
            yield return "'draws' has no effect without 'intervals' that draw, or 'bollen_stine'. Remove it.";
        }
        bool isBootstrapped =
            options.Choice(ResamplingKeys.Intervals.Name)
            is not (
                ResamplingKeys.Wald
                or ResamplingKeys.MonteCarlo
                or ResamplingKeys.Product
                or ResamplingKeys.Meeker
            );
        bool isRobust = options.Node[EstimatorKeys.Robust.Name]?.Flag == true;
        if (EstimatorKeys.Of(kind, options) == "uls" && !isRobust && !isBootstrapped)
        {
            yield return "the plain standard errors of uls are lavaan's, which hold only for nearly uncorrelated "
                + "variables of variance 1. The method uls with 'robust: true' has valid ones, and a test.";
        }
        if (analysis.Model is null && kind.Keys.Any(key => key.Name == "df") && options.Changes("df"))
        {
            yield return "'df' has no effect without a model. Remove it.";
        }
        bool hasAuxiliary = MethodKinds.AuxiliaryOf(options.Node)?.Length > 0 || analysis.Keys.Contains(0);
        if (kind.Id == "fiml-aux" && !hasAuxiliary)
        {
            yield return "without auxiliary variables, fiml-aux is fiml. Name some.";
        }
        bool imputes = ImputationKinds.All.Concat(SingleImputationKinds.All).Any(each => each.Id == kind.Id);
        if (imputes && analysis.Scales.FirstOrDefault(scale => scale.Parts is not null) is Scale product)
        {
            yield return $"the product '{product.Name}' is formed after an imputation that knows nothing of it, "
                + "which pulls its slope toward 0.";
        }
        foreach (string lacking in Lacking(analysis.Reporting.Extras, method.Terms))
        {
            yield return $"it gives no {lacking}.";
        }
    }

    private static IEnumerable<string> Lacking(Extras asked, TermList terms)
    {
        (Extras Family, string Words)[] families =
        [
            (Extras.FitMeasures, "fit indices"),
            (Extras.Standardized, "standardized values"),
            (Extras.MissingInformation, "fractions of missing information"),
        ];
        return families
            .Where(each => asked.HasFlag(each.Family) && !terms.Any(term => ExtraTerms.FamilyOf(term) == each.Family))
            .Select(each => each.Words);
    }
}
