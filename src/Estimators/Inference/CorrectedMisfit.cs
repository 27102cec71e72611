using Sim.Estimators.Fits;
using Sim.Estimators.Losses;
using Sim.Estimators.Normal;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>
/// FIML-C (Zhang and Savalei, 2023): the misfit that complete data would have shown, with its mean if the model holds.
/// Missing values hide misfit from FIML's own statistic. As in lavaan, it is their version 3 beside a scaled test and
/// version 6 otherwise.
/// </summary>
internal sealed class CorrectedMisfit
{
    private readonly SaturatedSandwich saturated;
    private readonly Workspace workspace;

    /// <summary>W, the information of complete data.</summary>
    private readonly Matrix complete;

    /// <summary>A^-1 B, or null where B is taken to equal A.</summary>
    private readonly Matrix? inflation;

    /// <summary>tr(W Gamma).</summary>
    private readonly double total;

    private CorrectedMisfit(IncompleteData data, Matrix inverse, bool isRobust, Workspace workspace)
    {
        this.workspace = workspace;
        saturated = data.Sandwich;
        complete = SaturatedInformation.OfOneCase(saturated.Precision, workspace);
        Vectors.Scale(complete, data.Cases);
        inflation = isRobust ? Products.Of(inverse, saturated.ScoreProducts, workspace) : null;
        total = Vectors.Dot(complete, inflation is Matrix both ? Products.Of(both, inverse, workspace) : inverse);
    }

    /// <summary>Null unless the data give every moment.</summary>
    public static CorrectedMisfit? For(IncompleteData data, bool isRobust, Workspace workspace) =>
        data.UnknownPairs.Count == 0 && data.Sandwich.InverseInformation is Matrix inverse
            ? new CorrectedMisfit(data, inverse, isRobust, workspace)
            : null;

    public Misfit Of(Solution solution)
    {
        using Workspace.Mark scope = workspace.Scope();
        LossBlock block = solution.Blocks.Single();
        var likelihood = new NormalLikelihood(block.Statistics, workspace);
        double statistic = 2 * (likelihood.Evaluate(block.Implied.Observed) - likelihood.SaturatedValue());
        double trace = Trace(solution, ((FullInformationLikelihood)block.Loss).Jacobian(block.Derivatives));
        return new Misfit(ChiSquareTerms.Rounded(statistic, solution.Df), solution.Df) { Scaling = new(trace) };
    }

    private double Trace(Solution solution, Matrix delta)
    {
        if (solution.Invert(Products.Sandwich(delta, saturated.Information, workspace)) is not Matrix bread)
        {
            return double.NaN;
        }
        Matrix weighted = Products.Of(complete, delta, workspace);
        Matrix ofComplete = workspace.Matrix(delta.Columns, delta.Columns);
        Products.TransposeMultiply(delta, weighted, ofComplete);
        if (inflation is not Matrix both)
        {
            return total - Vectors.Dot(ofComplete, bread);
        }
        Matrix mixed = workspace.Matrix(delta.Columns, delta.Columns);
        Products.TransposeMultiply(Products.Of(both, delta, workspace), weighted, mixed);
        var parts = new SandwichParts(bread, Products.Sandwich(delta, saturated.ScoreProducts, workspace));
        return total - 2 * Vectors.Dot(mixed, bread) + Vectors.Dot(parts.Covariance(workspace), ofComplete);
    }
}
