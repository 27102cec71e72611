using Sim.Estimators.Analyses;
using Sim.Estimators.Ordinal;
using Sim.Estimators.Sem;
using Sim.Models.Syntax;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>The methods that fit the latent responses of ordered variables under pairwise deletion.</summary>
internal static class ResponseKeys
{
    public static Key EmptyCategories { get; } =
        new(
            "empty_categories",
            "Whether a category that a sample lacks makes the fit singular, or is left out with one threshold, as in lavaan."
        )
        {
            Choices = ["fail", "drop"],
        };

    public static IMethod Build(string estimator, Section options, Analysis analysis)
    {
        if (options.Choice(EmptyCategories.Name) == "drop")
        {
            analysis =
                analysis.IsGrouped || analysis.RequiredModel.Parameters.Any(p => p.Kind == TermKind.Threshold)
                    ? throw options
                        .PlaceOf(EmptyCategories.Name)
                        .Fault(
                            "categories can be dropped only where every threshold is free: in one group, and with none written in the model."
                        )
                    : analysis.DroppingEmptyCategories();
        }

        IMethod MethodOf(Analysis own)
        {
            var method = new SemMethod(
                own.OfResponses(estimator),
                new PairwiseResponses(own),
                EstimatorKeys.ResponseStepsOf(estimator, own)
            );
            return own.RequiredModel is { DropsEmptyCategories: true, OmitsThresholds: false }
                ? new AbsentThresholds(method, own)
                : method;
        }

        // Full weights tie the thresholds to the residuals of the correlations.
        return estimator == "wls" ? MethodOf(analysis) : SeparateThresholds.Of(analysis, MethodOf);
    }
}
