using Sim.Estimators.Fits;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>
/// The traces of U Gamma, for U = W - W Delta (Delta'W Delta)^-1 Delta'W (Satorra and Bentler, 1994). They come from the
/// parts of the sandwich, so U is not formed.
/// </summary>
/// <param name="isShifted">Whether the variance is corrected too.</param>
internal sealed class SatorraBentler(bool isShifted) : IScaling
{
    public bool IsShifted => isShifted;

    /// <summary>Of one group's solution, on the heap. Null where it has no sampling covariance.</summary>
    public static LocalShape? ShapeOf(Solution solution, Workspace workspace)
    {
        LossBlock block = solution.Blocks.Single();
        if (block.Statistics.SamplingCovariance is not SamplingCovariance sampling)
        {
            return null;
        }
        using Workspace.Mark scope = workspace.Scope();
        Matrix delta = block.Derivatives.Jacobian();
        if (solution.TangentOf(restriction => restriction.IsEquality) is Matrix tangent)
        {
            delta = Products.Of(delta, tangent, workspace);
        }
        Matrix weighted = Products.Of(block.Loss.Weight(), delta, workspace);
        Vectors.Scale(weighted, solution.Unit);
        Matrix meat = Products.Sandwich(weighted, sampling.Omega, workspace);
        Vectors.Scale(meat, solution.Cases);
        return new LocalShape(delta.Clone(), weighted.Clone(), meat.Clone());
    }

    public TestScaling Of(Solution solution, Workspace workspace)
    {
        if (Sandwich.PartsOf(solution, workspace) is not SandwichParts parts)
        {
            return new TestScaling(double.NaN);
        }
        using Workspace.Mark scope = workspace.Scope();
        double trace = -parts.Trace;
        double squares = isShifted ? Products.TraceOfSquare(Products.Of(parts.Bread, parts.Meat, workspace)) : 0;
        foreach (LossBlock block in solution.Blocks)
        {
            Matrix omega = block.Statistics.SamplingCovariance!.Omega;
            Matrix weight = block.Loss.Weight();
            Vectors.Scale(weight, (double)block.Statistics.Cases / solution.Cases);
            trace += Vectors.Dot(weight, omega);
            if (isShifted)
            {
                Matrix both = Products.Of(omega, weight, workspace);
                Matrix moved = Products.Of(both, block.Derivatives.Jacobian(), workspace);
                squares += Products.TraceOfSquare(both);
                squares -= 2 * Vectors.Dot(parts.Bread, Products.Sandwich(moved, weight, workspace));
            }
        }

        // Gamma is N Omega.
        double factor = solution.Cases * solution.Unit;
        return new TestScaling(factor * trace, isShifted ? factor * factor * squares : null);
    }
}
