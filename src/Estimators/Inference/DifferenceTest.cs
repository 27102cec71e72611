using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>The test of a model against one that it is nested in.</summary>
internal static class DifferenceTest
{
    /// <summary>The difference of the statistics; over imputations, D3 of the difference.</summary>
    public static double Plain(Fit restricted, Fit general, int df)
    {
        if (restricted.Misfit?.Pooled is PooledRatios first && general.Misfit?.Pooled is PooledRatios second)
        {
            // The ratios cancel only if both pools hold the same completed data sets.
            var difference = new PooledRatios(first.Mean - second.Mean, first.AtPooled - second.AtPooled, first.Count);
            return first.Count == second.Count ? difference.Statistic(df) : double.NaN;
        }
        return restricted[Term.ChiSquare].Value - general[Term.ChiSquare].Value;
    }

    /// <summary>As in lavaan: Satorra (2000) for a shifted test, and otherwise Satorra and Bentler (2001).</summary>
    public static TestScaling Scaling(Misfit restricted, Misfit general, Workspace workspace) =>
        restricted.Shape is LocalShape inner && general.Shape is LocalShape outer
            ? Shifted(inner.Delta, outer, workspace)
            : new TestScaling(restricted.Expected - general.Expected);

    /// <summary>
    /// With the general model's information P, and H with Delta_0 = Delta_1 H by least squares, the traces are those of
    /// (P^-1 - H (H'P H)^-1 H') Meat.
    /// </summary>
    private static TestScaling Shifted(Matrix restricted, LocalShape general, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix TransposeProduct(Matrix a, Matrix b)
        {
            Matrix product = workspace.Matrix(a.Columns, b.Columns);
            Products.TransposeMultiply(a, b, product);
            return product;
        }
        Matrix information = TransposeProduct(general.Delta, general.Weighted);
        if (InformationMatrix.Invert(TransposeProduct(general.Delta, general.Delta)) is not Matrix normal)
        {
            return new TestScaling(double.NaN);
        }
        Matrix h = Products.Of(normal, TransposeProduct(general.Delta, restricted), workspace);
        Matrix? within = InformationMatrix.Invert(Products.Sandwich(h, information, workspace));
        if (within is null || InformationMatrix.Invert(information) is not Matrix difference)
        {
            return new TestScaling(double.NaN);
        }
        Matrix transposed = workspace.Matrix(h.Columns, h.Rows);
        h.TransposeTo(transposed);
        Vectors.AddScaled(difference, -1, Products.Sandwich(transposed, within.Value, workspace));
        Matrix both = Products.Of(difference, general.Meat, workspace);
        return new TestScaling(Vectors.Dot(difference, general.Meat), Products.TraceOfSquare(both));
    }
}
