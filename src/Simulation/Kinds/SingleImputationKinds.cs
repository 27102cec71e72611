using Sim.Estimators.Analyses;
using Sim.Estimators.Imputation;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>The methods that fill in each missing value once.</summary>
internal static class SingleImputationKinds
{
    private static Key Noise { get; } =
        new("noise", "Adds a normal residual: stochastic regression imputation.", "false");

    public static IReadOnlyList<Kind<Analysis, IMethod>> All { get; } =
    [
        new(
            "si-mean",
            "Each item's mean in place of its missing values.",
            [EstimatorKeys.OfCompleteData, MethodKeys.Information],
            (options, analysis) =>
                new SingleImputation(EstimatorKeys.CompleteAnalysisOf(options, analysis), null, false)
        ),
        new(
            "si-reg",
            "Each missing value predicted from the case's other items, by the regressions that EM estimates.",
            [EstimatorKeys.OfCompleteData, MethodKeys.Information, MethodKeys.Em, MethodKeys.Auxiliary, Noise],
            ByRegression
        ),
    ];

    private static SingleImputation ByRegression(Section options, Analysis analysis) =>
        new(EstimatorKeys.CompleteAnalysisOf(options, analysis), MethodKeys.EmOf(options), options.Flag(Noise.Name));
}
