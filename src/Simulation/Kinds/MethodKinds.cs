using Sim.Estimators.Analyses;
using Sim.Estimators.Deletion;
using Sim.Estimators.Imputation;
using Sim.Estimators.Imputation.Chained;
using Sim.Estimators.Imputation.TwoWay;
using Sim.Estimators.Interaction;
using Sim.Estimators.Normal;
using Sim.Estimators.Sem;
using Sim.Estimators.TwoStage;
using Sim.Models.Input;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>The estimators that a study, or <c>sim fit</c>, can name.</summary>
internal static class MethodKinds
{
    private static Key InformationKey { get; } =
        new(
            "information",
            "The source of standard errors; auto is expected information for complete data and observed under FIML."
        )
        {
            Choices = ["auto", "expected", "observed"],
        };

    private static Key Em { get; } =
        new("em", "When EM for the saturated model stops.")
        {
            Keys =
            [
                new("tolerance", "The largest change of a mean or covariance at convergence. Default: 1e-8."),
                new("iterations", "The most steps. Default: 10000."),
                new(
                    "units",
                    "Whether changes and eigenvalues are in observed standard deviations or in the data's own units."
                )
                {
                    Choices = ["standard", "raw"],
                },
            ],
        };

    private static Key[] Pooling { get; } =
    [
        new("imputations", "The number of completed data sets. Default: 20."),
        new("min_imputations", "How many of them must give a proper fit; the others are left out. Default: 2."),
        InformationKey,
    ];

    private static Key[] Chained { get; } =
    [.. Pooling, new("sweeps", "Passes over the items in each chain. Default: 5.")];

    private static Key[] OfScores { get; } =
    [
        .. Pooling,
        new(
            "covariate",
            "A complete variable outside the scales: two-way methods impute within its classes, and mni adds it to the model."
        ),
        new(
            "round",
            "Round and clip imputed values to the range of scores. Default: true if every observed score is a whole number."
        ),
        new(
            "scores",
            "The lowest and the highest possible score. Default: the lowest and highest observed on any item."
        ),
    ];

    private static Key[] TwoWayKeys { get; } =
    [
        .. OfScores,
        new(
            "components",
            "The number of principal components. Default: the number of scales or, without scales, of factors."
        ),
        new(
            "midpoint",
            "The score around which a negative loading reflects an item. Default: halfway between the lowest and highest."
        ),
        new("error_scale", "A factor on the error variance. Default: 1."),
    ];

    public static IReadOnlyList<Kind<Analysis, IMethod>> All { get; } =
    [
        new("ml", "Maximum likelihood on complete data.", [InformationKey], (options, analysis) =>
            new CompleteCases(Complete(options, analysis), deletes: false)
        ),
        new("listwise", "The cases that answered every item.", [InformationKey], (options, analysis) =>
            new CompleteCases(Complete(options, analysis), deletes: true)
        ),
        new("original", "The data before deletion.", [InformationKey], (options, analysis) =>
            new BeforeDeletion(Complete(options, analysis))
        ),
        new("fiml", "Full-information maximum likelihood.", [InformationKey, Em], Scored(prorates: false)),
        new(
            "sl-fiml",
            "FIML on scale scores; a scale is missing if any of its items is.",
            [InformationKey, Em],
            Scored(prorates: false)
        ),
        new(
            "acml",
            "ML on scales scored from each case's available items.",
            [InformationKey, Em],
            Scored(prorates: true)
        ),
        new(
            "tsml",
            "Two-stage ML: saturated FIML on the items, then ML on the scales' moments.",
            [Em],
            (options, analysis) => new TwoStageMl(analysis, EmOf(options))
        ),
        new(
            "figls",
            "Full-information GLS: stage 1 of tsml, then least squares weighted by its covariance.",
            [Em],
            (options, analysis) => new FullInformationGls(analysis, EmOf(options))
        ),
        new(
            "mi-norm",
            "Chained equations with Bayesian linear regression.",
            Chained,
            ChainedBy(_ => chains => new NormalRegression(chains))
        ),
        new(
            "mi-pmm",
            "Chained equations with predictive mean matching.",
            [.. Chained, new("donors", "How many nearest cases a value is drawn from. Default: 5.")],
            ChainedBy(options => Matching(options["donors"]?.Whole(1, 1000) ?? 5))
        ),
        new(
            "mi-logreg",
            "Chained equations with logistic regression, for binary items.",
            Chained,
            ChainedBy(_ => chains => new LogisticRegression(chains))
        ),
        new(
            "mni",
            "Multivariate normal imputation: EM, then data augmentation.",
            [.. OfScores, new("steps", "Steps of the chain between imputations. Default: 20.")],
            (options, analysis) =>
                Imputed(
                    new DataAugmentation(ScoreOptionsOf(options, analysis), options["steps"]?.Whole(1, 100_000) ?? 20),
                    options,
                    analysis
                )
        ),
        TwoWay("tw-e", "Two-way imputation with normal errors, over all items.", null, byLoadings: false),
        TwoWay(
            "tw-ss-tw",
            "Two-way within subsets of items, found in data completed by tw-e.",
            LoadingSource.Completed,
            byLoadings: false
        ),
        TwoWay(
            "tw-ss-bs",
            "Two-way within subsets of items, found in a completed bootstrap sample.",
            LoadingSource.Bootstrap,
            byLoadings: false
        ),
        TwoWay(
            "tw-ss-od",
            "Two-way within subsets of items, found in the data before deletion.",
            LoadingSource.Original,
            byLoadings: false
        ),
        TwoWay(
            "tw-fl-tw",
            "Two-way weighted by the loadings of data completed by tw-e.",
            LoadingSource.Completed,
            byLoadings: true
        ),
        TwoWay(
            "tw-fl-bs",
            "Two-way weighted by the loadings of a completed bootstrap sample.",
            LoadingSource.Bootstrap,
            byLoadings: true
        ),
        TwoWay(
            "tw-fl-od",
            "Two-way weighted by the loadings of the data before deletion.",
            LoadingSource.Original,
            byLoadings: true
        ),
        Product(
            "cpi",
            "Latent interaction by constrained product indicators, with FIML.",
            ProductConstraints.Constrained
        ),
        Product(
            "gapi",
            "Latent interaction by generalized appended product indicators, with FIML.",
            ProductConstraints.Appended
        ),
        Product(
            "upi",
            "Latent interaction by unconstrained product indicators, with FIML.",
            ProductConstraints.Unconstrained
        ),
        new(
            "lms",
            "Latent moderated structural equations, with FIML.",
            [Em, new("nodes", "Gauss-Hermite nodes over the first factor of X:Z. Default: 16.")],
            (options, analysis) => new Lms(analysis, options["nodes"]?.Whole(2, 200) ?? 16, EmOf(options))
        ),
    ];

    private static ICompleteAnalysis Complete(Section options, Analysis analysis) =>
        analysis.OfCompleteData(options.Choice<Information>(InformationKey.Name));

    private static Func<Section, Analysis, IMethod> Scored(bool prorates) =>
        (options, analysis) =>
            new ScoredLikelihood(analysis, prorates, options.Choice<Information>(InformationKey.Name), EmOf(options));

    private static EmRule EmOf(Section options)
    {
        Section em = options.Child(Em.Name);
        var usual = new EmRule();
        return new EmRule(
            em["tolerance"]?.Number(1e-14, 1) ?? usual.Tolerance,
            em["iterations"]?.Whole(1, 10_000_000) ?? usual.Iterations,
            em.Choice("units") == "raw"
        );
    }

    private static Func<Chains, IConditionalModel> Matching(int donors) =>
        chains => new PredictiveMeanMatching(chains, donors);

    private static Func<Section, Analysis, IMethod> ChainedBy(Func<Section, Func<Chains, IConditionalModel>> model) =>
        (options, analysis) =>
            Imputed(new ChainedEquations(model(options), options["sweeps"]?.Whole(1, 10_000) ?? 5), options, analysis);

    private static MultipleImputation Imputed(IImputer imputer, Section options, Analysis analysis)
    {
        int imputations = options["imputations"]?.Whole(2, 100_000) ?? 20;
        return new MultipleImputation(
            imputer,
            Complete(options, analysis),
            imputations,
            options["min_imputations"]?.Whole(2, imputations) ?? 2
        );
    }

    private static ScoreOptions ScoreOptionsOf(Section options, Analysis analysis) =>
        new(
            options["covariate"] is not Node name ? null
                : analysis.Items.Contains(name.Text)
                    ? throw name.Expected("a variable that is neither in the scales or model nor auxiliary")
                : analysis.Columns.Find(name.Text, name.Place),
            options["round"]?.Flag,
            options["scores"] is not Node range ? null
                : range.Items is [Node low, Node high] && low.Number() < high.Number() ? (low.Number(), high.Number())
                : throw range.Expected("the lowest and the highest score, as in [0, 4]")
        );

    private static Kind<Analysis, IMethod> TwoWay(string id, string help, LoadingSource? source, bool byLoadings) =>
        new(id, help, TwoWayKeys, (options, analysis) =>
        {
            int scales = analysis.Scales.Count(scale => scale.Items.Count > 1),
                usual = Math.Max(1, scales > 0 ? scales : analysis.Model?.Latent.Count ?? 1);
            int components = options["components"]?.Whole(1, analysis.ScoredItems.Length)
                ?? Math.Min(usual, analysis.ScoredItems.Length);
            var imputer = new TwoWayImputer(
                ScoreOptionsOf(options, analysis),
                source,
                byLoadings,
                components,
                options["midpoint"]?.Number(),
                options["error_scale"]?.Number(0, 100) ?? 1
            );
            return Imputed(imputer, options, analysis);
        });

    private static Kind<Analysis, IMethod> Product(string id, string help, ProductConstraints level) =>
        new(id, help, [Em], (options, analysis) => new ProductIndicators(analysis, id, level, EmOf(options)));
}
