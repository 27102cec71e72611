using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Inference;
using Sim.Estimators.Losses;
using Sim.Estimators.Normal;
using Sim.Estimators.Ordinal;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>What a method does with its statistics: a loss, a covariance, and any tests and derived terms.</summary>
internal sealed record SemSteps(
    LossOf Loss,
    ICovariance<Solution> Covariance,
    IReadOnlyList<IDerivedTerms<Solution>> Derived
)
{
    /// <summary>
    /// Savalei and Bentler (2009); Savalei and Rhemtulla (2017). Its indices rest on the likelihood ratio of stage 2,
    /// as in Zhang and Savalei (2023).
    /// </summary>
    public static SemSteps TwoStageMl { get; } =
        new(Likelihood.Of, new Sandwich(), [new ResidualTest()])
        {
            Misfit = MisfitRule.LikelihoodRatio with { Scaling = new SatorraBentler(isShifted: false) },
            MissingInformation = Information.Expected,
        };

    /// <summary>Savalei and Falk (2014).</summary>
    public static SemSteps RobustTwoStageMl { get; } =
        Scaled(new(Likelihood.Of, new Sandwich(), [new LikelihoodRatioTest()]), new SatorraBentler(isShifted: false));

    /// <summary>Savalei and Rhemtulla (2017). The inverse information is (Delta'W Delta)^-1.</summary>
    public static SemSteps Gls { get; } =
        new(WeightedSquares.Efficient, new InverseInformation(Information.Expected), [new MinimumSquaresTest()])
        {
            Misfit = new(new MinimumSquaresTest()) { LosesOneCase = true },
        };

    public static SemSteps Mlr { get; } =
        Scaled(MaximumLikelihood(Information.Auto) with { Covariance = new HuberWhite() }, new HuberWhite());

    /// <summary>Turns the statistics into those that the loss and the covariance read.</summary>
    public Func<IStatistics, Workspace, IStatistics>? Prepare { get; init; }

    /// <summary>What the fit indices rest on; null for a method that gives none.</summary>
    public MisfitRule? Misfit { get; init; } = MisfitRule.LikelihoodRatio;

    /// <summary>Whether the statistics may be incomplete data, which have robust indices of their own.</summary>
    public bool IsFullInformation { get; init; }

    /// <summary>Its kind of information, if the covariance exceeds that of complete data by what is missing alone.</summary>
    public Information? MissingInformation { get; init; }

    public bool HasStandardized { get; init; } = true;

    public bool HasScaledTest => Derived.OfType<ScaledTest>().Any();

    /// <summary>Normal theory with divisor N, for complete or incomplete data.</summary>
    public static SemSteps MaximumLikelihood(Information information) =>
        new(Likelihood.Of, new InverseInformation(information), [new LikelihoodRatioTest(), new LogLikelihood()]);

    /// <summary>MLM, or shifted MLMV, for complete data.</summary>
    public static SemSteps Mlm(bool isShifted) =>
        Scaled(
            MaximumLikelihood(Information.Auto) with
            {
                Covariance = new Sandwich(),
            },
            new SatorraBentler(isShifted)
        ) with
        {
            Prepare = DistributionFree.ForLikelihood,
        };

    /// <summary>Least squares on complete data, with errors and a test that trust the weights.</summary>
    public static SemSteps LeastSquares(LossOf loss, bool hasPValue = true) =>
        new(loss, new InverseInformation(Information.Expected), [new LeastSquaresTest { HasPValue = hasPValue }])
        {
            Prepare = DistributionFree.Unbiased,
            Misfit = new(new LeastSquaresTest()) { LosesOneCase = true },
        };

    /// <summary>The same least squares, with a sandwich and a scaled test.</summary>
    public SemSteps WithGamma() =>
        Scaled(this, new SatorraBentler(isShifted: false)) with
        {
            Prepare = DistributionFree.UnbiasedWithGamma,
            Covariance = new Sandwich(),
        };

    /// <summary>Least squares on thresholds and polychoric correlations.</summary>
    /// <param name="loss">One of <see cref="ResponseWeights"/>.</param>
    /// <param name="model">Says which variables are ordered.</param>
    /// <param name="isEfficient">Whether the weights can be trusted. If not, the test is scaled and shifted.</param>
    public static SemSteps OfResponses(LossOf loss, ParameterTable model, bool isEfficient)
    {
        SemSteps plain = LeastSquares(loss, hasPValue: isEfficient) with { Prepare = new Polychorics(model).Of };
        return isEfficient
            ? plain
            : Scaled(plain, new SatorraBentler(isShifted: true)) with
            {
                Covariance = new Sandwich(),
            };
    }

    /// <summary>The same steps for FIML.</summary>
    public SemSteps OnIncompleteData() =>
        this with
        {
            IsFullInformation = true,
            MissingInformation = (Covariance as InverseInformation)?.Information,
        };

    /// <summary>The derived terms that exist only as far as they are asked for.</summary>
    public IEnumerable<IDerivedTerms<Solution>> OnRequest(SemModel model, Reporting reporting)
    {
        if (reporting is { Extras: Extras.None, Shown: Extras.None, IsNamed: null })
        {
            yield break;
        }
        if (Misfit is MisfitRule rule)
        {
            bool isScaled = rule.Scaling is not null;
            bool hasLikelihood = Derived.OfType<LogLikelihood>().Any();
            bool isRobust = IsFullInformation
                ? AffordsCorrection(model, reporting)
                : isScaled && model.Responses is null;
            var indices = new IndexTerms(reporting, isScaled, isRobust, hasLikelihood);
            yield return new FitIndices(model, Loss, rule, indices);
        }
        if (HasStandardized)
        {
            yield return new StandardizedTerms(model, reporting);
        }
        if (MissingInformation is Information information)
        {
            yield return new MissingFractions(model, information, reporting);
        }
    }

    /// <summary>The robust indices of FIML cost the sixth power of the variables, so a large model must ask for them.</summary>
    private static bool AffordsCorrection(SemModel model, Reporting reporting)
    {
        const int MostVariablesUnasked = 40;
        return model.Source.Observed.Count <= MostVariablesUnasked
            || ExtraTerms.Robust.All.Any((reporting with { Shown = Extras.None }).Asks);
    }

    private static SemSteps Scaled(SemSteps steps, IScaling scaling)
    {
        MisfitRule rule = steps.Misfit! with { Scaling = scaling };
        return steps with { Misfit = rule, Derived = [.. steps.Derived, new ScaledTest(rule)] };
    }
}
