using Sim.Estimators.Analyses;
using Sim.Estimators.Deletion;
using Sim.Estimators.Normal;
using Sim.Estimators.Regression;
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

    private static Key[] FullInformationKeys { get; } = [EstimatorKeys.OfFullInformation, MethodKeys.Information, Em];

    public static IReadOnlyList<Kind<Analysis, IMethod>> All { get; } =
    [
        new("ml", "Maximum likelihood on complete data.", [MethodKeys.Information], (options, analysis) =>
            new CompleteCases(EstimatorKeys.LikelihoodAnalysisOf(options, analysis), deletes: false)
        ),
        OnCases("listwise", "The cases that answered every item.", each => new CompleteCases(each, deletes: true)),
        OnCases("original", "The data before deletion.", each => new BeforeDeletion(each)),
        new(
            "pairwise",
            "ML on covariances from the cases that have each pair of items.",
            [MethodKeys.Information],
            (options, analysis) => new SemMethod(analysis, new PairwiseMoments(analysis), LikelihoodOf(options))
        ),
        OfCompleteCases("mlm", "ML with robust standard errors and the Satorra-Bentler test, on the complete cases."),
        OfCompleteCases("mlmv", "As mlm, with a test that is scaled and shifted."),
        OfCompleteCases("gls", "Generalized least squares on the complete cases."),
        OfCompleteCases("uls", "Unweighted least squares on the complete cases.", EstimatorKeys.Robust),
        OfCompleteCases(
            "wls",
            "Weighted least squares: ADF on the complete cases, or with ordered variables as wlsmv with full weights.",
            ResponseKeys.EmptyCategories
        ),
        OfResponses(
            "wlsmv",
            "Diagonally weighted least squares for ordered variables, with pairwise deletion and a scaled, shifted test."
        ),
        OfResponses("ulsmv", "As wlsmv, without weights."),
        new("ols", "Least squares for each equation on its own complete cases, with t.", [], (_, analysis) =>
            new OrdinaryLeastSquares(analysis)
        ),
        OnScores("fiml", "Full-information maximum likelihood."),
        OnScores("sl-fiml", "FIML on scale scores; a scale is missing if any of its items is."),
        new("mlr", "FIML with Huber-White standard errors and the Yuan-Bentler test.", [Em], (options, analysis) =>
            Scored(options, analysis, fewestAnswers: null, SemSteps.Mlr.OnIncompleteData())
        ),
        WithCorrelates("fiml-aux", "FIML with the auxiliary variables as saturated correlates.", (analysis, em) =>
            new ScoresWithAuxiliary(analysis, em)
        ),
        WithCorrelates("pim", "The pseudo-indicator model: FIML on the items of a model of scales.", (analysis, em) =>
            new PseudoIndicators(analysis, em)
        ),
        new(
            "acml",
            "ML on scales scored from each case's available items.",
            [.. FullInformationKeys, MinAnswered],
            (options, analysis) =>
                Scored(options, analysis, FewestAnswers(options, analysis), EstimatorKeys.FullInformationOf(options))
        ),
        new(
            "tsml",
            "Two-stage ML: saturated FIML on the items, then ML on the scales' moments.",
            [Em, Ridge, Auxiliary],
            (options, analysis) =>
                TwoStage(options, analysis, PriorCases(options, analysis), StageOneErrors.Normal, SemSteps.TwoStageMl)
        ),
        new(
            "tsml-robust",
            "tsml with a sandwich covariance in stage 1, and a scaled test.",
            [Em, Auxiliary],
            (options, analysis) =>
                TwoStage(options, analysis, priorCases: 0, StageOneErrors.Robust, SemSteps.RobustTwoStageMl)
        ),
        new(
            "figls",
            "Full-information GLS: stage 1 of tsml, then least squares weighted by its covariance.",
            [Em, Ridge, Auxiliary],
            (options, analysis) =>
                new SemMethod(
                    analysis,
                    new StageOne(analysis, EmOf(options), PriorCases(options, analysis)),
                    SemSteps.Gls
                )
        ),
    ];

    private static Kind<Analysis, IMethod> OnCases(string id, string help, Func<ICompleteAnalysis, IMethod> select) =>
        new(id, help, [EstimatorKeys.OfCompleteData, MethodKeys.Information], (options, analysis) =>
            select(EstimatorKeys.CompleteAnalysisOf(options, analysis))
        );

    private static Kind<Analysis, IMethod> OfCompleteCases(string id, string help, params Key[] keys) =>
        new(id, help, keys, (options, analysis) =>
        {
            if (EstimatorKeys.IsOfResponses(id, analysis))
            {
                return ResponseKeys.Build(id, options, analysis);
            }
            if (
                options.Node[ResponseKeys.EmptyCategories.Name] is Node idle
                && options.Changes(ResponseKeys.EmptyCategories.Name)
            )
            {
                throw idle.Place.Fault(
                    $"'{ResponseKeys.EmptyCategories.Name}' needs ordered variables. Name some, or remove it."
                );
            }

            SemSteps steps = EstimatorKeys.StepsOf(id);
            bool isRobust = options.Node[EstimatorKeys.Robust.Name]?.Flag == true;
            return new CompleteCases(new SemAnalysis(analysis, isRobust ? steps.WithGamma() : steps), deletes: true)
            {
                WarnsOfDeletion = true,
            };
        });

    private static Kind<Analysis, IMethod> OfResponses(string id, string help) =>
        new(id, help, [ResponseKeys.EmptyCategories], (options, analysis) => ResponseKeys.Build(id, options, analysis));

    private static Kind<Analysis, IMethod> OnScores(string id, string help) =>
        new(id, help, FullInformationKeys, (options, analysis) =>
            Scored(options, analysis, fewestAnswers: null, EstimatorKeys.FullInformationOf(options))
        );

    private static SemMethod Scored(Section options, Analysis analysis, int[]? fewestAnswers, SemSteps steps) =>
        new(
            analysis,
            new ScaleScores(analysis, fewestAnswers, EmOf(options)) { PrefersMoments = steps.HasScaledTest },
            steps
        );

    private static Kind<Analysis, IMethod> WithCorrelates(
        string id,
        string help,
        Func<Analysis, EmRule, IStatisticsSource> source
    ) =>
        new(id, help, [.. FullInformationKeys, Auxiliary], (options, analysis) =>
            new SemMethod(analysis, source(analysis, EmOf(options)), EstimatorKeys.FullInformationOf(options))
        );

    private static SemMethod TwoStage(
        Section options,
        Analysis analysis,
        double priorCases,
        StageOneErrors errors,
        SemSteps steps
    )
    {
        StageOneErrors needed = analysis.Reporting.WantsErrors ? errors : StageOneErrors.None;
        return new(analysis, new StageOne(analysis, EmOf(options), priorCases, needed), steps);
    }

    /// <summary>One number for all scales leaves the model's single items alone.</summary>
    private static int[] FewestAnswers(Section options, Analysis analysis)
    {
        IReadOnlyList<Scale> scales = analysis.Scales;
        Node given = options.Value(MinAnswered.Name);
        if (given is not MapNode map)
        {
            if (scales.All(scale => LongestOf(scale) == 1) && given.Number() != 1)
            {
                throw given.Expected("1, since no scale in the model has several items");
            }

            return [.. scales.Select(scale => LongestOf(scale) > 1 ? given.Whole(1, LongestOf(scale)) : 1)];
        }
        int[] fewest = [.. scales.Select(_ => 1)];
        foreach (Entry entry in map.Values)
        {
            foreach (int s in entry.KeyNode.PositionsIn([.. scales.Select(scale => scale.Name)]))
            {
                fewest[s] = entry.Value.Whole(1, LongestOf(scales[s]));
            }
        }
        return fewest;
    }

    private static int LongestOf(Scale scale) =>
        scale.Parts is (Scale first, Scale second)
            ? Math.Max(first.Items.Count, second.Items.Count)
            : scale.Items.Count;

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
