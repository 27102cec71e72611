using Sim.Estimators.Inference;
using Sim.Estimators.Losses;
using Sim.Estimators.Normal;
using Sim.Estimators.Solutions;

namespace Sim.Estimators.Sem;

/// <summary>What a method does with its statistics: a loss, a covariance, and any tests and derived terms.</summary>
internal sealed record SemSteps(
    LossOf Loss,
    ICovariance<Solution> Covariance,
    IReadOnlyList<IDerivedTerms<Solution>> Derived
)
{
    /// <summary>Savalei and Bentler (2009); Savalei and Rhemtulla (2017).</summary>
    public static SemSteps TwoStageMl { get; } = new(Likelihood.Of, new Sandwich(), [new ResidualTest()]);

    /// <summary>Savalei and Rhemtulla (2017). The inverse information is (Delta'W Delta)^-1.</summary>
    public static SemSteps Gls { get; } =
        new(WeightedSquares.Efficient, new InverseInformation(Information.Expected), [new MinimumSquaresTest()]);

    /// <summary>Normal theory with divisor N, for complete or incomplete data.</summary>
    public static SemSteps MaximumLikelihood(Information information) =>
        new(Likelihood.Of, new InverseInformation(information), [new LikelihoodRatioTest(), new LogLikelihood()]);
}
