using Sim.Estimators.Solutions;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>e'W e at its minimum, which is chi-square when the weights are efficient (Browne, 1984).</summary>
internal sealed class MinimumSquaresTest : ChiSquareTest
{
    protected override double? Statistic(Solution solution, Workspace workspace) =>
        WishartFactor(solution) * 2 * solution.Minimum;
}
