using Sim.Estimators.Solutions;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>e'W e at its minimum, for weights that carry their N - 1 already.</summary>
internal sealed class LeastSquaresTest : ChiSquareTest
{
    public static double Of(Solution solution) => 2 * solution.Minimum * solution.Unit;

    protected override double? Statistic(Solution solution, Workspace workspace) => Of(solution);
}
