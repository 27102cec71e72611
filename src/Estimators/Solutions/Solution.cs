using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Solutions;

/// <summary>The solution of a linear model. Its blocks hold the statistics, implied moments and Jacobians.</summary>
internal sealed class Solution(Objective objective, Workspace workspace) : ISolution
{
    /// <summary>
    /// Below this variance inflation, the observed information itself shows that the solution is isolated.
    /// </summary>
    private const double PlainlyIdentified = 1e4;

    private Dictionary<object, object?>? shared;

    public SemModel Model => objective.Model;

    public IReadOnlyList<LossBlock> Blocks => objective.Blocks;

    public int Cases => objective.Cases;

    public int Df => DfOf(Model, Blocks.Count);

    public ReadOnlySpan<double> Free => objective.Free;

    public double Minimum => objective.Value;

    /// <summary>What the losses were divided by.</summary>
    public double Unit => objective.Blocks[0].Loss.Unit;

    /// <summary>As in lavaan, an inequality does not count, even where it is active.</summary>
    public static int DfOf(SemModel model, int groups) =>
        groups * model.MomentCount - model.FreeCount + model.EqualityRank;

    public double SaturatedValue() => objective.SaturatedValue();

    /// <summary>Computes a result once for all derived terms. Its matrices must lie outside any inner scope.</summary>
    public T Shared<T>(object key, Func<T> compute)
        where T : class?
    {
        shared ??= [];
        if (!shared.TryGetValue(key, out object? result))
        {
            result = compute();
            shared[key] = result;
        }
        return (T)result!;
    }

    public Outcome Admissibility()
    {
        Outcome outcome = Outcome.Ok;
        foreach (LossBlock block in objective.Blocks)
        {
            outcome |= AdmissibilityCheck.Of(block.Implied, workspace);
        }
        return outcome;
    }

    /// <summary>
    /// On a ridge of equally good solutions, what is left of the gradient gives the observed information a trace of
    /// curvature. The expected information has none, so it decides whether the model is identified there.
    /// </summary>
    public Matrix? InverseInformation(Information information)
    {
        Information chosen = information == Information.Auto ? objective.Blocks[0].Loss.UsualInformation : information;
        bool isObserved = chosen == Information.Observed;
        Matrix hessian = workspace.Matrix(Model.FreeCount, Model.FreeCount);
        objective.Curvature(hessian, exact: isObserved);
        if (!isObserved || Model.Shape.IsSaturatedRegression)
        {
            return Invert(hessian);
        }
        if (Invert(workspace.Copy(hessian)) is not Matrix inverse)
        {
            return null;
        }
        bool isIdentified =
            LargestInflation(hessian, inverse) < PlainlyIdentified
            || InverseInformation(Information.Expected) is not null;
        return isIdentified ? inverse : null;
    }

    /// <summary>
    /// Z (Z'I Z)^-1 Z', for the directions Z that the equalities and active inequalities leave (Aitchison and Silvey,
    /// 1958). It may overwrite I, and is null unless I is positive definite in those directions.
    /// </summary>
    public Matrix? Invert(Matrix information)
    {
        if (TangentOf(_ => true) is not Matrix tangent)
        {
            return InformationMatrix.Invert(information);
        }
        if (InformationMatrix.Invert(Products.Sandwich(tangent, information, workspace)) is not Matrix inverse)
        {
            return null;
        }
        Matrix transposed = workspace.Matrix(tangent.Columns, tangent.Rows);
        tangent.AddTransposeTo(transposed);
        return Products.Sandwich(transposed, inverse, workspace);
    }

    /// <summary>The directions that the active ones among some restrictions leave; null if there are none.</summary>
    public Matrix? TangentOf(Predicate<Restriction> counts)
    {
        Restriction[] restrictions = Array.FindAll(Model.Restrictions, counts);
        if (restrictions.Length == 0)
        {
            return null;
        }
        Span<double> scales = workspace.Doubles(Model.FreeCount);
        ActiveSet.FillScales(objective, scales, workspace);
        return new ActiveSet(restrictions, Free, scales, workspace).Tangent(workspace);
    }

    private static double LargestInflation(Matrix information, Matrix inverse)
    {
        double largest = 0;
        for (int k = 0; k < information.Rows; k++)
        {
            largest = Math.Max(largest, information[k, k] * inverse[k, k]);
        }
        return largest;
    }
}
