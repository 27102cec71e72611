using Sim.Estimators.Analyses;
using Sim.Estimators.Imputation;
using Sim.Estimators.Imputation.Chained;
using Sim.Estimators.Imputation.Mixed;
using Sim.Estimators.Imputation.TwoWay;
using Sim.Models.Input;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>The methods that impute, analyse each completed data set, and pool.</summary>
internal static class ImputationKinds
{
    public const string Mixed = "mi";

    private static Key[] PoolingKeys { get; } =
    [
        new("imputations", "The number of completed data sets.", "20"),
        new("min_imputations", "How many of them must give a fit that can be pooled.", "2"),
        new("improper", "Whether a completed data set with an inadmissible solution is pooled or left out.")
        {
            Choices = ["keep", "drop"],
            Original = "drop",
        },
        new("df", "The degrees of freedom of pooled estimates. Barnard and Rubin's suit small samples.")
        {
            Choices = ["rubin", "barnard-rubin"],
        },
        EstimatorKeys.OfImputations,
        MethodKeys.Information,
    ];

    private static Key[] ChainKeys { get; } =
    [.. PoolingKeys, MethodKeys.Auxiliary, new("sweeps", "Passes over the items in each chain.", "5")];

    private static Key[] MatchingKeys { get; } =
    [.. ChainKeys, new("donors", "How many nearest cases a value is drawn from.", "5")];

    private static Key[] ScoreKeys { get; } =
    [
        .. PoolingKeys,
        new(
            "covariate",
            "A complete variable outside the scales: two-way methods impute within its classes, "
                + "and mni adds it to the model."
        ),
        new(
            "round",
            "Round and clip imputed values to the range of scores. "
                + "Default: true where the observed scores are whole numbers."
        ),
        new(
            "scores",
            "The range of scores: each, as observed on each item; all, as observed on any item; "
                + "or the lowest and the highest possible score, as in [0, 4].",
            "each"
        )
        {
            Original = "all",
        },
    ];

    private static Key[] AugmentationKeys { get; } =
    [.. ScoreKeys, MethodKeys.Auxiliary, new("steps", "Steps of the chain between imputations.", "20")];

    private static Key[] TwoWayKeys { get; } =
    [
        .. ScoreKeys,
        new(
            "components",
            "The number of principal components. Default: the number of scales or, without scales, of factors."
        ),
        new(
            "midpoint",
            "The score around which a negative loading reflects an item. "
                + "Default: halfway between the lowest and highest."
        ),
        new("error_variance", "How the variance of the errors is estimated.")
        {
            Choices = ["residual", "leave-one-out", "predictive"],
        },
        new("error_scale", "A factor on the error variance.", "1"),
    ];

    public static IReadOnlyList<Kind<Analysis, IMethod>> All { get; } =
    [
        new(
            Mixed,
            "Chained equations with a model for each variable by its type.",
            [.. MatchingKeys, PlanKeys.Models, PlanKeys.Predictors],
            ByType
        ),
        new("mi-norm", "Chained equations with Bayesian linear regression.", ChainKeys, ByRegression),
        new("mi-pmm", "Chained equations with predictive mean matching.", MatchingKeys, ByMatching),
        new("mi-logreg", "Chained equations with logistic regression, for binary items.", ChainKeys, ByLogistic),
        new("mni", "Multivariate normal imputation: EM, then data augmentation.", AugmentationKeys, ByAugmentation),
        TwoWay("tw-e", "Two-way imputation with normal errors, over all items.", null, byLoadings: false),
        InSubsets("tw-ss-tw", "data completed by tw-e", LoadingSource.Completed),
        InSubsets("tw-ss-bs", "a completed bootstrap sample", LoadingSource.Bootstrap),
        InSubsets("tw-ss-od", "the data before deletion", LoadingSource.Original),
        ByLoadings("tw-fl-tw", "data completed by tw-e", LoadingSource.Completed),
        ByLoadings("tw-fl-bs", "a completed bootstrap sample", LoadingSource.Bootstrap),
        ByLoadings("tw-fl-od", "the data before deletion", LoadingSource.Original),
    ];

    private static MultipleImputation ByType(Section options, Analysis analysis)
    {
        int sweeps = options.Value("sweeps").Whole(1, 10_000);
        int donors = options.Value("donors").Whole(1, 1000);
        return Pooled(new MixedEquations(PlanKeys.Read(options, analysis), sweeps, donors), options, analysis);
    }

    private static MultipleImputation ByRegression(Section options, Analysis analysis) =>
        Chained(chains => new NormalRegression(chains), options, analysis);

    private static MultipleImputation ByLogistic(Section options, Analysis analysis) =>
        Chained(chains => new LogisticRegression(chains), options, analysis, isLeastSquares: false);

    private static MultipleImputation ByMatching(Section options, Analysis analysis)
    {
        int donors = options.Value("donors").Whole(1, 1000);
        return Chained(chains => new PredictiveMeanMatching(chains, donors), options, analysis);
    }

    private static MultipleImputation Chained(
        Func<Chains, IConditionalModel> model,
        Section options,
        Analysis analysis,
        bool isLeastSquares = true
    )
    {
        int sweeps = options.Value("sweeps").Whole(1, 10_000);
        return Pooled(new ChainedEquations(model, sweeps) { IsLeastSquares = isLeastSquares }, options, analysis);
    }

    private static MultipleImputation ByAugmentation(Section options, Analysis analysis)
    {
        ScoreOptions scores = ScoreOptionsOf(options, analysis);
        int steps = options.Value("steps").Whole(1, 100_000);
        return Pooled(new DataAugmentation(scores, steps), options, analysis);
    }

    private static Kind<Analysis, IMethod> InSubsets(string id, string data, LoadingSource source) =>
        TwoWay(id, $"Two-way within subsets of items, found in {data}.", source, byLoadings: false);

    private static Kind<Analysis, IMethod> ByLoadings(string id, string data, LoadingSource source) =>
        TwoWay(id, $"Two-way weighted by the loadings of {data}.", source, byLoadings: true);

    private static Kind<Analysis, IMethod> TwoWay(string id, string help, LoadingSource? source, bool byLoadings)
    {
        IMethod Build(Section options, Analysis analysis)
        {
            int components = ComponentsOf(options, analysis);
            ScoreOptions scores = ScoreOptionsOf(options, analysis);
            double? midpoint = options["midpoint"]?.Number();
            ErrorFormula formula = options.Choice("error_variance") switch
            {
                "leave-one-out" => ErrorFormula.LeaveOneOut,
                "predictive" => ErrorFormula.Predictive,
                _ => ErrorFormula.Residual,
            };
            var variance = new ErrorVariance(formula, options.Value("error_scale").Number(0, 100));
            return Pooled(
                new TwoWayImputer(scores, source, byLoadings, components, midpoint, variance),
                options,
                analysis
            );
        }
        return new(id, help, TwoWayKeys, Build);
    }

    private static int ComponentsOf(Section options, Analysis analysis)
    {
        int items = analysis.ScoredItems.Length;
        int scales = analysis.Scales.Count(scale => scale.Items.Count > 1);
        int factors = analysis.Model?.Latent.Count ?? 1;
        int usual = Math.Max(1, scales > 0 ? scales : factors);
        return options["components"]?.Whole(1, items) ?? Math.Min(usual, items);
    }

    private static MultipleImputation Pooled(IImputer imputer, Section options, Analysis analysis)
    {
        int imputations = options.Value("imputations").Whole(2, 100_000);
        CheckEstimator(options, analysis);
        ICompleteAnalysis ofEach = EstimatorKeys.CompleteAnalysisOf(options, analysis);
        int fewest = options.Value("min_imputations").Whole(2, imputations);
        var rules = new PoolingRules(
            fewest,
            KeepsImproper: options.Choice("improper") == "keep",
            HasSmallSampleDf: options.Choice("df") == "barnard-rubin"
        );
        return new MultipleImputation(imputer, ofEach, imputations, rules)
        {
            UsesAuxiliary = imputer is not TwoWayImputer,
        };
    }

    private static void CheckEstimator(Section options, Analysis analysis)
    {
        string estimator = options.Choice(EstimatorKeys.Name);
        bool isOfResponses = EstimatorKeys.IsOfResponses(estimator, analysis);
        if (estimator == "wls" && !isOfResponses)
        {
            throw options.PlaceOf(EstimatorKeys.Name).Fault("wls can be pooled only with ordered variables. Use mlmv.");
        }
        if (isOfResponses && analysis.Reporting.KeepsMisfit)
        {
            throw options
                .PlaceOf(EstimatorKeys.Name)
                .Fault(
                    $"models cannot be compared by {estimator} over imputations. Test a defined difference, or use the method {estimator}."
                );
        }
    }

    private static ScoreOptions ScoreOptionsOf(Section options, Analysis analysis) =>
        new(CovariateOf(options["covariate"], analysis), options["round"]?.Flag, RangeOf(options["scores"]))
        {
            IsCommon = options.Value("scores") is not ScalarNode { Text: "each" },
        };

    private static int? CovariateOf(Node? name, Analysis analysis)
    {
        if (name is null)
        {
            return null;
        }
        if (analysis.Items.Contains(name.Text))
        {
            throw name.Expected("a variable that is neither in the scales or model nor auxiliary");
        }
        return analysis.Columns.Find(name.Text, name.Place);
    }

    public static (double Lowest, double Highest)? RangeOf(Node? range)
    {
        if (range is null or ScalarNode { Text: "each" or "all" })
        {
            return null;
        }
        if (range.Items is not [Node lowest, Node highest] || lowest.Number() >= highest.Number())
        {
            throw range.Expected("each, all, or the lowest and the highest score, as in [0, 4]");
        }
        return (lowest.Number(), highest.Number());
    }
}
