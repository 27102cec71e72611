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
/// Minimises by scoring steps while far from the minimum and Newton steps near it, halving a step until the value
/// falls. It stops on the Newton decrement g'H^-1 g, the squared distance from the minimum in standard errors, so the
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

    /// <summary>Leaves both <paramref name="x"/> and the objective at the last point reached.</summary>
    public static SearchEnd Minimize(INewtonObjective objective, Span<double> x, Workspace workspace, bool startsNear = false)
    {
        using Workspace.Mark scope = workspace.Scope();
        Span<double> gradient = workspace.Doubles(x.Length), step = workspace.Doubles(x.Length), trial = workspace.Doubles(x.Length);
        Matrix curvature = workspace.Matrix(x.Length, x.Length);
        double value = objective.MoveTo(x);
        if (!double.IsFinite(value))
        {
            return SearchEnd.BadStart;
        }
        bool near = startsNear;
        for (int iteration = 0; iteration < IterationLimit; iteration++)
        {
            objective.Gradient(gradient);
            if (!TryFactorCurvature(objective, curvature, near))
            {
                return SearchEnd.NoDescent;
            }
            gradient.CopyTo(step);
            Cholesky.Solve(curvature, step);
            double decrement = TensorPrimitives.Dot(gradient, step);
            if (decrement < Tolerance)
            {
                return SearchEnd.Converged;
            }
            for (double length = 1; ; length /= 2)
            {
                TensorPrimitives.MultiplyAdd(step, -length, x, trial);
                double next = objective.MoveTo(trial);
                if (double.IsFinite(next) && (next <= value - 1e-4 * length * decrement || decrement < TrustedDecrement))
                {
                    value = next;
                    break;
                }
                if (length < 1e-12)
                {
                    objective.MoveTo(x);
                    return SearchEnd.NoDescent;
                }
            }
            trial.CopyTo(x);
            if (objective.HasDiverged())
            {
                return SearchEnd.Diverged;
            }
            near = decrement < NearDecrement || iteration >= MostScoringSteps;
        }
        return SearchEnd.IterationLimit;
    }

    private static bool TryFactorCurvature(INewtonObjective objective, Matrix curvature, bool exact)
    {
        if (exact)
        {
            objective.Curvature(curvature, exact: true);
            if (Cholesky.TryFactor(curvature, 1e-11))
            {
                return true;
            }
        }
        // Marquardt's damping carries the search along directions that the data do not identify.
        for (double damping = 0; damping < 10; damping = Math.Max(1e-9, 100 * damping))
        {
            objective.Curvature(curvature, exact: false);
            for (int i = 0; damping > 0 && i < curvature.Rows; i++)
            {
                curvature[i, i] += damping * (curvature[i, i] > 0 ? curvature[i, i] : 1);
            }
            if (Cholesky.TryFactor(curvature, 1e-11))
            {
                return true;
            }
        }
        return false;
    }
}
