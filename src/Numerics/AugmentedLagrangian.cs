using System.Numerics.Tensors;

namespace Sim.Numerics;

/// <summary>
/// Minimises under constraints c by the method of multipliers (Nocedal and Wright, 2006, sections 17.3 and 17.4). Each
/// round minimises f + sum of (w c^2 / 2 - m c), and then lowers each multiplier m by w c. An inequality's term is flat
/// beyond c = m / w. The start need not meet the constraints, and they may be redundant.
/// </summary>
internal sealed class AugmentedLagrangian(
    INewtonObjective objective,
    IReadOnlyList<IConstraint> constraints,
    int size,
    Workspace workspace
) : INewtonObjective
{
    /// <summary>
    /// How far from holding a constraint may be left, in standard errors, before the last projection.
    /// </summary>
    private const double Tolerance = 1e-7;

    /// <summary>The weights are these penalties over each constraint's squared standard error.</summary>
    private const double FirstPenalty = 1;
    private const double LargestPenalty = 1e6;
    private const double PenaltyRise = 10;
    private const int MostRounds = 20;

    private readonly Matrix point = workspace.Matrix(1, size);
    private readonly Matrix normal = workspace.Matrix(1, size);
    private readonly Matrix multipliers = workspace.Matrix(1, constraints.Count);
    private readonly Matrix weights = workspace.Matrix(1, constraints.Count);

    private Span<double> X => point.Row(0);

    /// <summary>Leaves both <paramref name="x"/> and the objective at the last point reached.</summary>
    public SearchEnd Minimize(Span<double> x, int iterations)
    {
        Span<double> scales = workspace.Doubles(size);
        if (!double.IsFinite(objective.MoveTo(x)))
        {
            return SearchEnd.BadStart;
        }
        double penalty = FirstPenalty;
        for (int round = 0; round < MostRounds; round++)
        {
            objective.Gradient(normal.Row(0));
            ActiveSet.FillScales(objective, scales, workspace);
            SetWeights(x, scales, penalty);
            SearchEnd end = Newton.Minimize(this, x, workspace, startsNear: round > 0, iterations);
            if (end != SearchEnd.Converged)
            {
                return end;
            }
            if (UpdateMultipliers(penalty) < Tolerance)
            {
                new ActiveSet(constraints, x, scales, workspace).Project(x);
                return double.IsFinite(objective.MoveTo(x)) ? SearchEnd.Converged : SearchEnd.NoDescent;
            }
            penalty = Math.Min(LargestPenalty, PenaltyRise * penalty);
        }
        return SearchEnd.IterationLimit;
    }

    public void SetWeights(ReadOnlySpan<double> x, ReadOnlySpan<double> scales, double penalty)
    {
        for (int i = 0; i < constraints.Count; i++)
        {
            constraints[i].Gradient(x, normal.Row(0));
            double scale = ActiveSet.ScaleOf(normal.Row(0), scales);
            weights[0, i] = scale > 0 ? penalty / (scale * scale) : penalty;
        }
    }

    public double MoveTo(ReadOnlySpan<double> x)
    {
        x.CopyTo(X);
        double value = objective.MoveTo(x);
        for (int i = 0; i < constraints.Count; i++)
        {
            double gap = Gap(i);
            value += gap * (weights[0, i] * gap / 2 - multipliers[0, i]);
        }
        return value;
    }

    public void Gradient(Span<double> gradient)
    {
        objective.Gradient(gradient);
        for (int i = 0; i < constraints.Count; i++)
        {
            if (IsBinding(i))
            {
                constraints[i].Gradient(X, normal.Row(0));
                TensorPrimitives.MultiplyAdd(normal.Row(0), -NextMultiplier(i), gradient, gradient);
            }
        }
    }

    public void Curvature(Matrix curvature, bool exact)
    {
        objective.Curvature(curvature, exact);
        for (int i = 0; i < constraints.Count; i++)
        {
            if (!IsBinding(i))
            {
                continue;
            }
            constraints[i].Gradient(X, normal.Row(0));
            Products.AddTransposeProduct(weights[0, i], normal, normal, curvature);
            if (exact)
            {
                constraints[i].AddHessian(X, -NextMultiplier(i), curvature);
            }
        }
    }

    public bool HasDiverged() => objective.HasDiverged();

    /// <summary>Returns the largest gap, in standard errors.</summary>
    private double UpdateMultipliers(double penalty)
    {
        double largest = 0;
        for (int i = 0; i < constraints.Count; i++)
        {
            largest = Math.Max(largest, Math.Abs(Gap(i)) * Math.Sqrt(weights[0, i] / penalty));
            multipliers[0, i] = IsBinding(i) ? NextMultiplier(i) : 0;
        }
        return largest;
    }

    private bool IsBinding(int i) =>
        constraints[i].IsEquality || !(weights[0, i] * constraints[i].ValueAt(X) >= multipliers[0, i]);

    private double Gap(int i) => IsBinding(i) ? constraints[i].ValueAt(X) : multipliers[0, i] / weights[0, i];

    private double NextMultiplier(int i) => multipliers[0, i] - weights[0, i] * Gap(i);
}
