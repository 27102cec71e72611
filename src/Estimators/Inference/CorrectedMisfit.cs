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
    private readonly Group[] groups;
    private readonly Workspace workspace;

    private CorrectedMisfit(IncompleteData[] data, bool isRobust, Workspace workspace)
    {
        this.workspace = workspace;
        groups = [.. data.Select(each => GroupOf(each, isRobust))];
    }

    /// <summary>Null unless the data give every moment.</summary>
    public static CorrectedMisfit? For(IncompleteData[] data, bool isRobust, Workspace workspace) =>
        data.All(each => each.UnknownPairs.Count == 0 && each.Sandwich.InverseInformation is not null)
            ? new CorrectedMisfit(data, isRobust, workspace)
            : null;

    public Misfit Of(Solution solution)
    {
        using Workspace.Mark scope = workspace.Scope();
        double statistic = 0;
        foreach (LossBlock block in solution.Blocks)
        {
            var likelihood = new NormalLikelihood(block.Statistics, workspace);
            statistic += 2 * (likelihood.Evaluate(block.Implied.Observed) - likelihood.SaturatedValue());
        }
        return new Misfit(ChiSquareTerms.Rounded(statistic, solution.Df), solution.Df)
        {
            Scaling = new(Trace(solution)),
        };
    }

    private Group GroupOf(IncompleteData data, bool isRobust)
    {
        Matrix inverse = data.Sandwich.InverseInformation!.Value;
        Matrix complete = SaturatedInformation.OfOneCase(data.Sandwich.Precision, workspace);
        Vectors.Scale(complete, data.Cases);
        Matrix? inflation = isRobust ? Products.Of(inverse, data.Sandwich.ScoreProducts, workspace) : null;
        Matrix gamma = inflation is Matrix both ? Products.Of(both, inverse, workspace) : inverse;
        return new Group(data.Sandwich, complete, inflation, Vectors.Dot(complete, gamma));
    }

    private double Trace(Solution solution)
    {
        int size = solution.Model.FreeCount;
        Matrix information = workspace.Matrix(size, size);
        Matrix ofComplete = workspace.Matrix(size, size);
        Matrix mixed = workspace.Matrix(size, size);
        Matrix meat = workspace.Matrix(size, size);
        foreach ((Group group, LossBlock block) in groups.Zip(solution.Blocks))
        {
            Matrix delta = ((FullInformationLikelihood)block.Loss).Jacobian(block.Derivatives);
            Matrix weighted = Products.Of(group.Complete, delta, workspace);
            Vectors.AddScaled(information, 1, Products.Sandwich(delta, group.Saturated.Information, workspace));
            Products.AddTransposeProduct(1, delta, weighted, ofComplete);
            if (group.Inflation is Matrix inflation)
            {
                Products.AddTransposeProduct(1, Products.Of(inflation, delta, workspace), weighted, mixed);
                Vectors.AddScaled(meat, 1, Products.Sandwich(delta, group.Saturated.ScoreProducts, workspace));
            }
        }
        if (solution.Invert(information) is not Matrix bread)
        {
            return double.NaN;
        }
        double total = groups.Sum(group => group.Total);
        return groups[0].Inflation is null
            ? total - Vectors.Dot(ofComplete, bread)
            : total
                - 2 * Vectors.Dot(mixed, bread)
                + Vectors.Dot(Products.Sandwich(bread, meat, workspace), ofComplete);
    }

    /// <param name="Saturated">A and B.</param>
    /// <param name="Complete">W, the information of complete data.</param>
    /// <param name="Inflation">A^-1 B, or null where B is taken to equal A.</param>
    /// <param name="Total">tr(W Gamma).</param>
    private sealed record Group(SaturatedSandwich Saturated, Matrix Complete, Matrix? Inflation, double Total);
}
