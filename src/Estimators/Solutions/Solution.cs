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

    public static int DfOf(SemModel model, int groups) => model.Df + (groups - model.Groups.Count) * model.MomentCount;

    /// <summary>The moments of all groups' variables together.</summary>
    public ImpliedMoments Implied()
    {
        if (Model.Groups.Count == 1)
        {
            return objective.Blocks[0].Implied;
        }
        var implied = new ImpliedMoments(Model, workspace);
        implied.TryMoveTo(Free);
        return implied;
    }

    /// <summary>Moves to a solution that is as good, such as one with a factor turned.</summary>
    public void MoveTo(ReadOnlySpan<double> free)
    {
        foreach (LossBlock block in objective.Blocks)
        {
            block.MoveTo(free);
            block.AddGradient(workspace.Doubles(free.Length));
        }
    }

    /// <summary>
    /// What a group's cases are multiplied by for inference. Least squares weigh it by n - 1, but lavaan's standard errors
    /// and scaled tests give it its share of N - G.
    /// </summary>
    public double Reweighting(LossBlock block)
    {
        double cases = block.Statistics.Cases;
        return block.Statistics.LosesOneCase ? cases * (Cases - Blocks.Count) / (Cases * (cases - 1)) : 1;
    }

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
        for (int group = 0; group < objective.Blocks.Length; group++)
        {
            outcome |= AdmissibilityCheck.Of(objective.Blocks[group].Implied, workspace).In(Model.NameOf(group));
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
        Matrix hessian = Hessian(isObserved);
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

    private Matrix Hessian(bool isObserved)
    {
        Matrix hessian = workspace.Matrix(Model.FreeCount, Model.FreeCount);
        if (!Blocks[0].Statistics.LosesOneCase)
        {
            objective.Curvature(hessian, exact: isObserved);
            return hessian;
        }
        foreach (LossBlock block in objective.Blocks)
        {
            using Workspace.Mark scope = workspace.Scope();
            Matrix own = workspace.Matrix(Model.FreeCount, Model.FreeCount);
            block.AddHessian(own, isObserved);
            Vectors.AddScaled(hessian, Reweighting(block), own);
        }
        return hessian;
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
