using Sim.Estimators.Analyses;
using Sim.Estimators.Deletion;
using Sim.Estimators.Sem;
using Sim.Estimators.Statistics;
using Sim.Simulation.Yaml;
using static Sim.Simulation.Kinds.MethodKeys;

namespace Sim.Simulation.Kinds;

/// <summary>The methods that delete cases, or fit a linear model to statistics of the incomplete data.</summary>
internal static class SemKinds
{
    public static IReadOnlyList<Kind<Analysis, IMethod>> All { get; } =
    [
        OnCases("ml", "Maximum likelihood on complete data.", each => new CompleteCases(each, deletes: false)),
        OnCases("listwise", "The cases that answered every item.", each => new CompleteCases(each, deletes: true)),
        OnCases("original", "The data before deletion.", each => new BeforeDeletion(each)),
        OnScores("fiml", "Full-information maximum likelihood."),
        OnScores("sl-fiml", "FIML on scale scores; a scale is missing if any of its items is."),
        OnScores("acml", "ML on scales scored from each case's available items.", prorates: true),
        OnStageOne(
            "tsml",
            "Two-stage ML: saturated FIML on the items, then ML on the scales' moments.",
            SemSteps.TwoStageMl
        ),
        OnStageOne(
            "figls",
            "Full-information GLS: stage 1 of tsml, then least squares weighted by its covariance.",
            SemSteps.Gls
        ),
    ];

    private static Kind<Analysis, IMethod> OnCases(string id, string help, Func<ICompleteAnalysis, IMethod> select) =>
        new(id, help, [MethodKeys.Information], (options, analysis) => select(CompleteAnalysisOf(options, analysis)));

    /// <summary>Without other steps it is maximum likelihood, with a choice of information.</summary>
    private static Kind<Analysis, IMethod> OnScores(
        string id,
        string help,
        SemSteps? steps = null,
        bool prorates = false
    )
    {
        IMethod Build(Section options, Analysis analysis) =>
            new SemMethod(analysis, new ScaleScores(analysis, prorates, EmOf(options)), steps ?? LikelihoodOf(options));
        return new(id, help, steps is null ? [MethodKeys.Information, Em] : [Em], Build);
    }

    private static Kind<Analysis, IMethod> OnStageOne(string id, string help, SemSteps steps) =>
        new(id, help, [Em], (options, analysis) =>
            new SemMethod(analysis, new StageOne(analysis, EmOf(options)), steps)
        );
}
