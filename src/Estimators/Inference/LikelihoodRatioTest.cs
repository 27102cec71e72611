using Sim.Estimators.Solutions;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>Twice the distance of the minimum from that of the saturated model.</summary>
internal sealed class LikelihoodRatioTest : ChiSquareTest
{
    public static double Of(Solution solution) =>
        2 * (solution.Minimum - solution.Blocks.Sum(block => block.Loss.SaturatedValue()));

    protected override double? Statistic(Solution solution, Workspace workspace) =>
        solution.Blocks.Any(HasNoMaximum) ? double.NaN : Of(solution);

    /// <summary>
    /// A pair that no case has drops out of the saturated likelihood. One that some cases have stays in it, and leaves
    /// it without a regular maximum.
    /// </summary>
    private static bool HasNoMaximum(LossBlock block) => block.Statistics.UnknownPairs.Any(pair => pair.Cases > 0);
}
