using Sim.Estimators.Analyses;
using Sim.Estimators.Inference;
using Sim.Estimators.Losses;
using Sim.Estimators.Regression;
using Sim.Estimators.Scaling;
using Sim.Estimators.Sem;
using Sim.Estimators.Statistics;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>The keys by which a way of handling missing values is combined with an estimator.</summary>
internal static class EstimatorKeys
{
    public const string Name = "estimator";

    public static Key OfCompleteData { get; } =
        new(Name, "How the complete data are analysed: as by the method of this name.")
        {
            Choices = ["ml", "mlm", "mlmv", "mlr", "ols", "gls", "uls", "wls", "wlsmv", "ulsmv"],
        };

    public static Key OfImputations { get; } =
        new(Name, "How each completed data set is analysed: as by the method of this name.")
        {
            Choices = ["ml", "mlm", "mlmv", "mlr", "ols", "wlsmv", "ulsmv", "wls"],
        };

    public static Key OfFullInformation { get; } =
        new(Name, "mlr gives robust standard errors and a scaled test.") { Choices = ["ml", "mlr"] };

    public static Key Robust { get; } =
        new("robust", "Sandwich standard errors and a scaled test, which hold for any distribution.", "false");

    /// <summary>The estimator that a method uses: its key's value, or else its kind.</summary>
    public static string Of(Kind kind, Section options) =>
        kind.Keys.Any(key => key.Name == Name) ? options.Choice(Name) : kind.Id;

    /// <summary>The model by the chosen estimator or, where there are only scales, their statistics.</summary>
    public static ICompleteAnalysis CompleteAnalysisOf(Section options, Analysis analysis) =>
        IsPlainLikelihood(options) ? LikelihoodAnalysisOf(options, analysis)
        : options.Choice(Name) == "ols" ? new OrdinaryLeastSquares(analysis)
        : IsOfResponses(options.Choice(Name), analysis)
            ? new SemAnalysis(
                analysis.OfResponses(options.Choice(Name)),
                ResponseStepsOf(options.Choice(Name), analysis)
            )
        : new SemAnalysis(analysis, StepsOf(options.Choice(Name)));

    /// <summary>Whether an estimator fits the latent responses behind ordered variables.</summary>
    public static bool IsOfResponses(string estimator, Analysis analysis) =>
        estimator is "wlsmv" or "ulsmv" || (estimator == "wls" && analysis.HasOrdered);

    public static SemSteps ResponseStepsOf(string estimator, Analysis analysis) =>
        estimator switch
        {
            "wlsmv" => SemSteps.OfResponses(ResponseWeights.Diagonal, analysis.RequiredModel, isEfficient: false),
            "ulsmv" => SemSteps.OfResponses(ResponseWeights.Unweighted, analysis.RequiredModel, isEfficient: false),
            _ => SemSteps.OfResponses(ResponseWeights.Full, analysis.RequiredModel, isEfficient: true),
        };

    public static ICompleteAnalysis LikelihoodAnalysisOf(Section options, Analysis analysis)
    {
        SemSteps steps = MethodKeys.LikelihoodOf(options);
        return analysis.Model is null && analysis.Scales.Count > 0
            ? new ScaleAnalysis(analysis)
            : new SemAnalysis(analysis, steps);
    }

    public static SemSteps FullInformationOf(Section options) =>
        (IsPlainLikelihood(options) ? MethodKeys.LikelihoodOf(options) : SemSteps.Mlr).OnIncompleteData();

    /// <summary>Of an estimator for complete data, other than ml and ols.</summary>
    public static SemSteps StepsOf(string estimator) =>
        estimator switch
        {
            "mlm" => SemSteps.Mlm(isShifted: false),
            "mlmv" => SemSteps.Mlm(isShifted: true),
            "mlr" => SemSteps.Mlr,
            "gls" => SemSteps.LeastSquares(FixedWeights.Generalized),
            "uls" => SemSteps.LeastSquares(FixedWeights.Unweighted, hasPValue: false) with
            {
                Covariance = new UnweightedCovariance(),
            },
            _ => SemSteps.LeastSquares(WeightedSquares.Efficient) with
            {
                Prepare = DistributionFree.UnbiasedWithWeights,
            },
        };

    private static bool IsPlainLikelihood(Section options)
    {
        string estimator = options.Choice(Name);
        if (estimator != "ml" && options.Changes(MethodKeys.Information.Name))
        {
            throw options
                .PlaceOf(MethodKeys.Information.Name)
                .Fault(
                    $"'information' cannot go with the estimator {estimator}, which has its own. Remove one of the two."
                );
        }
        return estimator == "ml";
    }
}
