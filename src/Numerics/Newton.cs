using System.Numerics.Tensors;

namespace Sim.Numerics;

/// <summary>A function to minimise, on the scale of a negative log-likelihood.</summary>
internal interface INewtonObjective
{
    /// <summary>Moves to x and returns the value there; infinite outside the domain.</summary>
    double MoveTo(ReadOnlySpan<double> x);

    void Gradient(Span<double> gradient);

    /// <summary>The Hessian if <paramref name="exact"/>, else a positive semidefinite stand-in such as its expectation.</summary>
    void Curvature(Matrix curvature, bool exact);

    /// <summary>Whether the search has gone so far that no minimum lies ahead.</summary>
    bool HasDiverged();
}

internal enum SearchEnd
{
    Converged,
    IterationLimit,
    Diverged,
    NoDescent,
    BadStart,
}

/// <summary>
/// Minimises by scoring steps while far from the minimum and Newton steps near it, damped after Marquardt (1963) until the
/// value falls. It stops on the Newton decrement g'H^-1 g, the squared distance from the minimum in standard errors, so the
/// rule does not depend on the units of the parameters (Boyd and Vandenberghe, 2004, section 9.5).
/// </summary>
internal static class Newton
{
    public const int IterationLimit = 500;

    private const double Tolerance = 1e-12;

    /// <summary>Below this decrement the fall in the value is lost in rounding, and the full step is safe.</summary>
    private const double TrustedDecrement = 1e-7;

    /// <summary>The decrement below which Newton steps take over.</summary>
    private const double NearDecrement = 10;

    private const int MostScoringSteps = 6;
    private const double FirstDamping = 1e-3;
    private const double LargestDamping = 1e8;

    /// <summary>Leaves both <paramref name="x"/> and the objective at the last point reached.</summary>
    public static SearchEnd Minimize(
        INewtonObjective objective,
        Span<double> x,
        Workspace workspace,
        bool startsNear = false
    )
    {
        using Workspace.Mark scope = workspace.Scope();
        Span<double> gradient = workspace.Doubles(x.Length),
            step = workspace.Doubles(x.Length),
            trial = workspace.Doubles(x.Length);
        Matrix curvature = workspace.Matrix(x.Length, x.Length),
            factor = workspace.Matrix(x.Length, x.Length);
        double value = objective.MoveTo(x),
            damping = 0,
            decrement = double.MaxValue;
        if (!double.IsFinite(value))
        {
            return SearchEnd.BadStart;
        }
        bool near = startsNear;
        for (int iteration = 0; iteration < IterationLimit; iteration++)
        {
            objective.Gradient(gradient);

            // In the last steps the Hessian hardly changes, so the old one serves while it gains three digits a step.
            bool isStale =
                decrement < 0.1
                && damping == 0
                && TrySolve(curvature, 0, gradient, factor, step)
                && TensorPrimitives.Dot(gradient, step) < 1e-3 * decrement;
            if (!isStale)
            {
                objective.Curvature(curvature, exact: near);
            }
            double next = double.NaN;
            for (; ; damping = damping > 0 ? 4 * damping : FirstDamping)
            {
                if (damping > LargestDamping)
                {
                    objective.MoveTo(x);
                    return SearchEnd.NoDescent;
                }
                if (!(isStale && damping == 0) && !TrySolve(curvature, damping, gradient, factor, step))
                {
                    continue;
                }
                if ((decrement = TensorPrimitives.Dot(gradient, step)) < Tolerance && damping < 1 && double.IsNaN(next))
                {
                    return SearchEnd.Converged;
                }
                TensorPrimitives.Subtract(x, step, trial);
                next = objective.MoveTo(trial);
                if (next <= value - 1e-4 * decrement || (decrement < TrustedDecrement && double.IsFinite(next)))
                {
                    break;
                }
            }

            // An undamped quadratic falls by half the decrement.
            damping =
                value - next > 0.35 * decrement || decrement < TrustedDecrement
                    ? (damping > 1e-12 ? damping / 5 : 0)
                    : damping;
            value = next;
            trial.CopyTo(x);
            if (objective.HasDiverged())
            {
                return SearchEnd.Diverged;
            }
            near = decrement < NearDecrement || iteration >= MostScoringSteps;
        }
        return SearchEnd.IterationLimit;
    }

    private static bool TrySolve(
        Matrix curvature,
        double damping,
        ReadOnlySpan<double> gradient,
        Matrix factor,
        Span<double> step
    )
    {
        curvature.CopyTo(factor);
        for (int i = 0; damping > 0 && i < factor.Rows; i++)
        {
            factor[i, i] += damping * (factor[i, i] != 0 ? Math.Abs(factor[i, i]) : 1);
        }
        if (!Cholesky.TryFactor(factor, 1e-13))
        {
            return false;
        }
        gradient.CopyTo(step);
        Cholesky.Solve(factor, step);
        return true;
    }
}
