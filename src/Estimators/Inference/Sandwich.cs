using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>
/// A Omega A', with A = (Delta' H Delta)^-1 Delta' H, for the weight matrix H of any loss and the sampling covariance
/// Omega of any statistics (Browne, 1984; Savalei and Bentler, 2009).
/// </summary>
internal sealed class Sandwich : ICovariance<Solution>
{
    /// <summary>Null where the covariance does not exist.</summary>
    public static SandwichParts? PartsOf(Solution solution, Workspace workspace) =>
        solution.Shared(typeof(Sandwich), () => Compute(solution, workspace));

    public Matrix? Of(Solution solution, Workspace workspace) => PartsOf(solution, workspace)?.Covariance(workspace);

    private static SandwichParts? Compute(Solution solution, Workspace workspace)
    {
        int size = solution.Model.FreeCount;
        Matrix information = workspace.Matrix(size, size);
        Matrix meat = workspace.Matrix(size, size);
        List<Matrix> moved = [];
        foreach (LossBlock block in solution.Blocks)
        {
            if (block.Statistics.SamplingCovariance is not SamplingCovariance sampling)
            {
                return null;
            }
            if (solution.Model.Responses is not null)
            {
                moved.Add(workspace.Matrix(sampling.Omega.Rows, size));
            }

            using Workspace.Mark scope = workspace.Scope();
            double share = (double)block.Statistics.Cases / solution.Cases;
            Matrix delta = block.Derivatives.Jacobian();
            Matrix weighted = workspace.Matrix(delta.Rows, size);
            block.Loss.AddWeighted(share, delta, weighted);
            double reweighting = solution.Reweighting(block);
            if (solution.Model.Responses is not null)
            {
                SparseProducts.AddTransposeProduct(reweighting, delta, weighted, information);
                SparseProducts.AddProduct(sampling.Omega, weighted, moved[^1], workspace);
                SparseProducts.AddTransposeProduct(reweighting, weighted, moved[^1], meat);
                continue;
            }
            Products.AddTransposeProduct(reweighting, delta, weighted, information);
            Vectors.AddScaled(meat, reweighting, Products.Sandwich(weighted, sampling.Omega, workspace));
        }
        return solution.Invert(information) is Matrix bread ? new SandwichParts(bread, meat) { Moved = moved } : null;
    }
}
