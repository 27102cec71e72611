using Sim.Estimators.Fits;
using Sim.Estimators.Losses;
using Sim.Estimators.Normal;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>
/// MLR: the sandwich of the observed information and the cases' scores (White, 1982), with the test of Yuan and Bentler
/// (2000) in the form that Mplus and lavaan use. Its trace is that of the saturated model less that of the fitted one.
/// </summary>
internal sealed class HuberWhite : ICovariance<Solution>, IScaling
{
    public Matrix? Of(Solution solution, Workspace workspace) => PartsOf(solution, workspace)?.Covariance(workspace);

    TestScaling IScaling.Of(Solution solution, Workspace workspace)
    {
        double fitted = PartsOf(solution, workspace)?.Trace ?? double.NaN;
        return new TestScaling(solution.Blocks.Sum(block => ((ICaseLikelihood)block.Loss).SaturatedTrace()) - fitted);
    }

    private static SandwichParts? PartsOf(Solution solution, Workspace workspace) =>
        solution.Shared(typeof(HuberWhite), () =>
        {
            // Statistics that have failed may be no more than moments.
            bool hasCases = solution.Blocks.All(block => block.Statistics is IncompleteData or SampleMoments);
            if (!hasCases || solution.InverseInformation(Information.Observed) is not Matrix bread)
            {
                return null;
            }
            Matrix meat = workspace.Matrix(bread.Rows, bread.Columns);
            foreach (LossBlock block in solution.Blocks)
            {
                using Workspace.Mark scope = workspace.Scope();
                Vectors.AddScaled(meat, 1, ((ICaseLikelihood)block.Loss).ScoreProducts(block.Derivatives));
            }
            return new SandwichParts(bread, meat);
        });
}
