using Sim.Estimators.Analyses;
using Sim.Estimators.Deletion;
using Sim.Estimators.Normal;
using Sim.Estimators.Sem;
using Sim.Estimators.Statistics;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Simulation.Yaml;
using static Sim.Simulation.Kinds.MethodKeys;

namespace Sim.Simulation.Kinds;

/// <summary>The methods that delete cases, or fit a linear model to statistics of the incomplete data.</summary>
internal static class SemKinds
{
    private static Key MinAnswered { get; } =
        new(
            "min_answered",
            "The fewest answered items from which a scale is scored: one number, or one by scale, as in { Y: 6 }.",
            "1"
        );

    private static Key Ridge { get; } =
        new(
            "ridge",
            "A prior for stage 1 in small samples: so many cases with uncorrelated items, or auto for a number that suits the items.",
            "0"
        );

    public static IReadOnlyList<Kind<Analysis, IMethod>> All { get; } =
    [
        OnCases("ml", "Maximum likelihood on complete data.", each => new CompleteCases(each, deletes: false)),
        OnCases("listwise", "The cases that answered every item.", each => new CompleteCases(each, deletes: true)),
        OnCases("original", "The data before deletion.", each => new BeforeDeletion(each)),
        OnScores("fiml", "Full-information maximum likelihood."),
        OnScores("sl-fiml", "FIML on scale scores; a scale is missing if any of its items is."),
        new(
            "acml",
            "ML on scales scored from each case's available items.",
            [MethodKeys.Information, Em, MinAnswered],
            Prorated
        ),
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

    private static Kind<Analysis, IMethod> OnScores(string id, string help) =>
        new(id, help, [MethodKeys.Information, Em], (options, analysis) =>
            new SemMethod(analysis, new ScaleScores(analysis, null, EmOf(options)), LikelihoodOf(options))
        );

    private static SemMethod Prorated(Section options, Analysis analysis) =>
        new(
            analysis,
            new ScaleScores(analysis, FewestAnswers(options, analysis), EmOf(options)),
            LikelihoodOf(options)
        );

    /// <summary>One number for all scales leaves the model's single items alone.</summary>
    private static int[] FewestAnswers(Section options, Analysis analysis)
    {
        IReadOnlyList<Scale> scales = analysis.Scales;
        Node given = options.Value(MinAnswered.Name);
        if (given is not MapNode map)
        {
            if (scales.All(scale => scale.Items.Count == 1) && given.Number() != 1)
            {
                throw given.Expected("1, since no scale in the model has several items");
            }

            return [.. scales.Select(scale => scale.Items.Count > 1 ? given.Whole(1, scale.Items.Count) : 1)];
        }
        int[] fewest = [.. scales.Select(_ => 1)];
        foreach (Entry entry in map.Values)
        {
            foreach (int s in entry.KeyNode.PositionsIn([.. scales.Select(scale => scale.Name)]))
            {
                fewest[s] = entry.Value.Whole(1, scales[s].Items.Count);
            }
        }
        return fewest;
    }

    private static Kind<Analysis, IMethod> OnStageOne(string id, string help, SemSteps steps) =>
        new(id, help, [Em, Ridge], (options, analysis) =>
            new SemMethod(analysis, new StageOne(analysis, EmOf(options), PriorCases(options, analysis)), steps)
        );

    private static double PriorCases(Section options, Analysis analysis)
    {
        Node given = options.Value(Ridge.Name);
        if (given is ScalarNode { Text: "auto" })
        {
            return RidgePrior.UsualCases(analysis.Items.Count);
        }
        return Numbers.TryParse(given.Text, out _)
            ? given.Number(0, 1e6)
            : throw given.Expected("auto, or a number of cases");
    }
}
