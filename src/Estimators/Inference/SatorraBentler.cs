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

    /// <summary>
    /// With the groups' moments one below the other, on the heap. Null without a sampling covariance.
    /// </summary>
    public static LocalShape? ShapeOf(Solution solution, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix? tangent = solution.TangentOf(restriction => restriction.IsEquality);
        int size = tangent?.Columns ?? solution.Model.FreeCount;
        int rows = solution.Blocks.Sum(block => block.Statistics.SamplingCovariance?.Omega.Rows ?? 0);
        var shape = new LocalShape(new Matrix(rows, size), new Matrix(rows, size), new Matrix(size, size));
        foreach ((int group, LossBlock block) in solution.Blocks.Index())
        {
            if (block.Statistics.SamplingCovariance is not SamplingCovariance sampling)
            {
                return null;
            }
            Matrix delta = block.Derivatives.Jacobian();
            delta = tangent is Matrix along ? Products.Of(delta, along, workspace) : delta;
            Matrix weighted = Products.Of(block.Loss.Weight(), delta, workspace);
            double reweighting = solution.Reweighting(block);
            Vectors.Scale(weighted, reweighting * solution.Unit * block.Statistics.Cases / solution.Cases);
            Vectors.AddScaled(
                shape.Meat,
                solution.Cases / reweighting,
                Products.Sandwich(weighted, sampling.Omega, workspace)
            );
            delta.CopyTo(shape.Delta.Slice(group * delta.Rows, delta.Rows));
            weighted.CopyTo(shape.Weighted.Slice(group * delta.Rows, delta.Rows));
        }
        return shape;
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
        foreach ((int group, LossBlock block) in solution.Blocks.Index())
        {
            Matrix omega = block.Statistics.SamplingCovariance!.Omega;
            double share = (double)block.Statistics.Cases / solution.Cases;
            (double own, double ofSquare) = block.Loss.Traces(omega, isShifted, workspace);
            trace += share * own;
            if (isShifted)
            {
                Matrix moved = parts.Moved.Count > 0 ? parts.Moved[group] : Moved(block, share, workspace);
                double cross = Vectors.Dot(parts.Bread, CrossTerm(block, moved, workspace));
                squares += share * (share * ofSquare - 2 * solution.Reweighting(block) * cross);
            }
        }

        // Gamma is N Omega.
        double factor = solution.Cases * solution.Unit;
        return new TestScaling(factor * trace, isShifted ? factor * factor * squares : null);
    }

    /// <summary>A multiple of Omega W Delta.</summary>
    private static Matrix Moved(LossBlock block, double factor, Workspace workspace)
    {
        Matrix delta = block.Derivatives.Jacobian();
        Matrix weighted = workspace.Matrix(delta.Rows, delta.Columns);
        block.Loss.AddWeighted(factor, delta, weighted);
        return Products.Of(block.Statistics.SamplingCovariance!.Omega, weighted, workspace);
    }

    /// <summary>M'W M, for M = Omega W Delta.</summary>
    private static Matrix CrossTerm(LossBlock block, Matrix moved, Workspace workspace)
    {
        Matrix weighted = workspace.Matrix(moved.Rows, moved.Columns);
        block.Loss.AddWeighted(1, moved, weighted);
        Matrix cross = workspace.Matrix(moved.Columns, moved.Columns);
        Products.AddUpperProduct(1, moved, weighted, cross);
        cross.MirrorUpper();
        return cross;
    }
}
