using Sim.Estimators.Solutions;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>
/// The residual-based test of Browne (1984), which holds for any consistent estimator:
/// e'W e - e'W Delta (Delta'W Delta)^-1 Delta'W e, with W the inverse of the sampling covariance.
/// </summary>
internal sealed class ResidualTest : ChiSquareTest
{
    protected override double? Statistic(Solution solution, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        int size = solution.Model.FreeCount;
        Matrix gradient = workspace.Matrix(1, size);
        Matrix information = workspace.Matrix(size, size);
        double squares = 0;
        foreach (LossBlock block in solution.Blocks)
        {
            if (block.Statistics.SamplingCovariance?.Inverse is not Matrix weight)
            {
                return null;
            }
            Matrix delta = block.Derivatives.Jacobian();
            Matrix residuals = workspace.Matrix(1, delta.Rows);
            Matrix weighted = workspace.Matrix(1, delta.Rows);
            block.Statistics.Moments.PackDifference(block.Implied.Observed, residuals, workspace);
            Products.AddProduct(1, residuals, weight, weighted);
            squares += Vectors.Dot(weighted, residuals);
            Products.AddProduct(1, weighted, delta, gradient);
            Vectors.AddScaled(information, 1, Products.Sandwich(delta, weight, workspace));
        }
        if (solution.TangentOf(restriction => restriction.IsEquality) is Matrix tangent)
        {
            Matrix alongTangent = workspace.Matrix(1, tangent.Columns);
            Products.AddProduct(1, gradient, tangent, alongTangent);
            gradient = alongTangent;
            information = Products.Sandwich(tangent, information, workspace);
        }
        if (!Cholesky.TryFactor(information))
        {
            return double.NaN;
        }
        Matrix step = workspace.Copy(gradient);
        Cholesky.Solve(information, step.Row(0));
        return WishartFactor(solution) * (squares - Vectors.Dot(gradient, step));
    }
}
