using Sim.Estimators.Analyses;
using Sim.Estimators.Resampling;
using Sim.Models.Syntax;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>The keys that give any method intervals or a test from resampling.</summary>
internal static class ResamplingKeys
{
    public const string Wald = "wald";
    public const string MonteCarlo = "monte-carlo";
    public const string Product = "product";
    public const string Meeker = "meeker";
    public const string Jackknife = "jackknife";
    public const int FewestDraws = 20;
    public const int MostDraws = 1_000_000;

    private const int UsualResamples = 1000;
    private const int UsualNormalDraws = 20_000;

    public static Key Intervals { get; } =
        new(
            "intervals",
            "From the standard error; by the bootstrap or the jackknife, which also give the standard errors; "
                + "or, for defined parameters, from normal draws of the estimates or from the distribution of a product, exact or standardized."
        )
        {
            Choices = [Wald, "percentile", "bias-corrected", MonteCarlo, Product, Meeker, Jackknife],
        };

    public static Key BollenStine { get; } =
        new("bollen_stine", "Adds pvalue.bollen.stine, the bootstrap test of fit.", "false");

    public static Key Draws { get; } =
        new(
            "draws",
            $"The number of draws. Default: {UsualResamples} for the bootstrap, {UsualNormalDraws} for monte-carlo."
        );

    public static IReadOnlyList<Key> All { get; } = [Intervals, BollenStine, Draws];

    /// <summary>The method, inside whatever the options ask for.</summary>
    public static IMethod Build(Kind<Analysis, IMethod> kind, Section options, Analysis analysis)
    {
        IMethod Plain(Analysis own) => kind.Build(options, own);
        int DrawsOr(int usual) => options[Draws.Name]?.Whole(FewestDraws, MostDraws) ?? usual;
        IMethod WithIntervals(Analysis own) =>
            options.Choice(Intervals.Name) switch
            {
                Wald => Plain(own),
                MonteCarlo => new MonteCarloIntervals(Plain, own, DrawsOr(UsualNormalDraws)),
                Product => new ProductIntervals(Plain, own, isStandardized: false),
                Meeker => new ProductIntervals(Plain, own, isStandardized: true),
                Jackknife => new JackknifeIntervals(Plain, own),
                string other => new Bootstrap(Plain, own, DrawsOr(UsualResamples), correctsBias: other != "percentile"),
            };
        return options.Flag(BollenStine.Name)
            ? new BollenStine(WithIntervals, Plain, analysis, DrawsOr(UsualResamples))
            : WithIntervals(analysis);
    }

    /// <summary>Refuses by name what a method cannot be combined with.</summary>
    public static void Check(Kind kind, Section options, Analysis analysis)
    {
        if (WhyNoIntervals(kind, options, analysis) is string problem)
        {
            throw options.PlaceOf(Intervals.Name).Fault(problem);
        }

        if (options.Flag(BollenStine.Name) && WhyNoBollenStine(kind, options, analysis) is string reason)
        {
            throw options.PlaceOf(BollenStine.Name).Fault($"{kind.Id} cannot go with the Bollen-Stine test: {reason}.");
        }
    }

    private static string? WhyNoIntervals(Kind kind, Section options, Analysis analysis)
    {
        Expression[] defined =
        [
            .. analysis.Models.SelectMany(model => model.Syntax.Definitions).Select(each => each.Value),
        ];
        bool isRandom =
            ImputationKinds.All.Any(imputer => imputer.Id == kind.Id) || options.Node["noise"]?.Flag == true;
        return options.Choice(Intervals.Name) switch
        {
            MonteCarlo when defined.Length == 0 =>
                "monte-carlo intervals are for defined parameters, and there are none. Define one, as in 'ab := a*b'.",
            Product or Meeker when !defined.Any(ProductIntervals.IsProduct) =>
                "product intervals are for the product of two parameters, as in 'ab := a*b'. Define one, or use monte-carlo.",
            Jackknife when isRandom || analysis.IsGrouped =>
                "the jackknife cannot go with groups or with random imputations. Use percentile.",
            _ => null,
        };
    }

    private static string? WhyNoBollenStine(Kind kind, Section options, Analysis analysis) =>
        kind.Id switch
        {
            _ when EstimatorKeys.IsOfResponses(EstimatorKeys.Of(kind, options), analysis) =>
                "categories cannot be transformed to fit a model. Use its scaled test",
            _ when EstimatorKeys.Of(kind, options) == "ols" => "ols has no test of fit. Use ml or fiml",
            "original" => "it sees other data than would be transformed. Use ml in a cell without missing values",
            "mi-norm" or "mi-pmm" => null,
            "si-mean" or "si-reg" => "its moments cannot be made to fit the model. Use mi-norm or fiml",
            _ when ImputationKinds.All.Any(imputer => imputer.Id == kind.Id) =>
                "it imputes scores, which the transformed data do not have. Use mi-norm or mi-pmm",
            _ when InteractionKinds.All.Any(other => other.Id == kind.Id) => "the transformation is for linear models",
            _ => null,
        };
}
