using Sim.Estimators.Solutions;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>Twice the distance of the minimum from that of the saturated model.</summary>
internal sealed class LikelihoodRatioTest : ChiSquareTest
{
    public static double Of(Solution solution) =>
        2 * (solution.Minimum - solution.Blocks.Sum(block => block.Loss.SaturatedValue()));

    protected override double? Statistic(Solution solution, Workspace workspace) => Of(solution);
}
