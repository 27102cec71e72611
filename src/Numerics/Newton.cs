using System.Numerics.Tensors;

namespace Sim.Numerics;

/// <summary>
/// Minimises by scoring steps while far from the minimum and Newton steps near it, damped after Marquardt (1963) until
/// the value falls. It stops on the Newton decrement g'H^-1 g, the squared distance from the minimum in standard
/// errors, so the rule does not depend on the units of the parameters (Boyd and Vandenberghe, 2004, section 9.5).
/// </summary>
internal static class Newton
{
    public const int IterationLimit = 500;

    private const double Tolerance = 1e-12;

    /// <summary>Below this decrement the fall in the value is lost in rounding, and the full step is safe.</summary>
    private const double TrustedDecrement = 1e-7;

    /// <summary>The decrement below which Newton steps take over.</summary>
    private const double NearDecrement = 10;

    /// <summary>In the last steps the Hessian hardly changes, so below this decrement the old one may serve.</summary>
    private const double ReuseDecrement = 0.1;

    /// <summary>The old Hessian serves while it gains three digits a step.</summary>
    private const double ReuseGain = 1e-3;

    /// <summary>Armijo's rule: the share of the decrement by which the value must fall.</summary>
    private const double SufficientDecrease = 1e-4;

    /// <summary>A fall by this share of the decrement eases the damping. An undamped quadratic falls by half.</summary>
    private const double GoodDecrease = 0.35;

    private const int MostScoringSteps = 6;
    private const double FirstDamping = 1e-3;
    private const double SmallestDamping = 1e-12;
    private const double LargestDamping = 1e8;
    private const double DampingRise = 4;
    private const double DampingFall = 5;
    private const double SmallestPivotShare = 1e-13;

    /// <summary>Leaves both <paramref name="x"/> and the objective at the last point reached.</summary>
    public static SearchEnd Minimize(
        INewtonObjective objective,
        Span<double> x,
        Workspace workspace,
        bool startsNear = false,
        int iterations = IterationLimit
    )
    {
        using Workspace.Mark scope = workspace.Scope();
        Span<double> gradient = workspace.Doubles(x.Length);
        Span<double> step = workspace.Doubles(x.Length);
        Span<double> trial = workspace.Doubles(x.Length);
        Matrix curvature = workspace.Matrix(x.Length, x.Length);
        Matrix factor = workspace.Matrix(x.Length, x.Length);
        double value = objective.MoveTo(x);
        double damping = 0;
        double decrement = double.MaxValue;
        if (!double.IsFinite(value))
        {
            return SearchEnd.BadStart;
        }
        bool near = startsNear;
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            objective.Gradient(gradient);
            bool reusesCurvature =
                decrement < ReuseDecrement
                && damping == 0
                && TrySolve(curvature, 0, gradient, factor, step)
                && Vectors.Dot(gradient, step) < ReuseGain * decrement;
            if (!reusesCurvature)
            {
                objective.Curvature(curvature, exact: near);
            }

            // Raise the damping until a step is acceptable.
            double next = double.NaN;
            while (true)
            {
                if (damping > LargestDamping)
                {
                    objective.MoveTo(x);
                    return SearchEnd.NoDescent;
                }
                bool isSolved = reusesCurvature && damping == 0;
                if (isSolved || TrySolve(curvature, damping, gradient, factor, step))
                {
                    decrement = Vectors.Dot(gradient, step);
                    bool isFirstTrial = double.IsNaN(next);
                    if (decrement < Tolerance && damping < 1 && isFirstTrial)
                    {
                        return SearchEnd.Converged;
                    }
                    TensorPrimitives.Subtract(x, step, trial);
                    next = objective.MoveTo(trial);
                    if (IsAcceptable(value, next, decrement))
                    {
                        break;
                    }
                }
                damping = Raised(damping);
            }

            if (value - next > GoodDecrease * decrement || decrement < TrustedDecrement)
            {
                damping = Eased(damping);
            }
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

    private static bool IsAcceptable(double value, double next, double decrement)
    {
        bool fallsEnough = next <= value - SufficientDecrease * decrement;
        bool isTrusted = decrement < TrustedDecrement && double.IsFinite(next);
        return fallsEnough || isTrusted;
    }

    private static double Raised(double damping) => damping > 0 ? DampingRise * damping : FirstDamping;

    private static double Eased(double damping) => damping > SmallestDamping ? damping / DampingFall : 0;

    private static bool TrySolve(
        Matrix curvature,
        double damping,
        ReadOnlySpan<double> gradient,
        Matrix factor,
        Span<double> step
    )
    {
        curvature.CopyTo(factor);
        if (damping > 0)
        {
            for (int i = 0; i < factor.Rows; i++)
            {
                double scale = factor[i, i] != 0 ? Math.Abs(factor[i, i]) : 1;
                factor[i, i] += damping * scale;
            }
        }
        if (!Cholesky.TryFactor(factor, SmallestPivotShare))
        {
            return false;
        }
        gradient.CopyTo(step);
        Cholesky.Solve(factor, step);
        return true;
    }
}
