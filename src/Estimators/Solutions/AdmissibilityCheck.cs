using Sim.Estimators.Fits;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Solutions;

/// <summary>
/// Estimates are admissible if the covariance matrix of all residuals is positive semidefinite. So then are the two
/// that lavaan's post.check looks at: those of the factors and of the indicators' errors.
/// </summary>
internal static class AdmissibilityCheck
{
    /// <summary>A constraint can put estimates on the boundary, and rounding a hair beyond it.</summary>
    private const double Rounding = 1e-10;

    private static Outcome NotPositiveDefinite =>
        new(
            Problems.CorrelationAboveOne,
            "the estimated covariance matrix of the factors or residuals is not positive definite"
        );

    public static Outcome Of(ImpliedMoments implied, Workspace workspace)
    {
        Outcome outcome = Outcome.Ok;
        foreach (ref readonly Slot slot in implied.Model.Slots.AsSpan())
        {
            if (slot.Kind == TermKind.Covariance)
            {
                outcome |= OfEntry(implied, slot.Row, slot.Column);
            }
        }
        ModelShape shape = implied.Model.Shape;
        return shape.EntriesTellAdmissibility || IsSemidefinite(implied.Residuals, shape.Covarying, workspace)
            ? outcome
            : outcome | NotPositiveDefinite;
    }

    private static Outcome OfEntry(ImpliedMoments implied, int row, int column)
    {
        Matrix covariance = implied.Residuals;
        if (row == column)
        {
            double least = -Rounding * Math.Abs(implied.All.Covariance[row, row]);
            return covariance[row, row] < least ? Outcome.NegativeVariance : Outcome.Ok;
        }
        double bound = (1 + Rounding) * Math.Sqrt(covariance[row, row]) * Math.Sqrt(covariance[column, column]);
        return Math.Abs(covariance[row, column]) > bound ? Outcome.CorrelationAboveOne : Outcome.Ok;
    }

    /// <summary>Of the variables with a positive variance. The entries have told of the others.</summary>
    private static bool IsSemidefinite(Matrix covariance, int[] variables, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix block = workspace.Matrix(variables.Length, variables.Length);
        block.SetIdentity();
        for (int a = 0; a < variables.Length; a++)
        {
            for (int b = a; b < variables.Length; b++)
            {
                if (covariance[variables[a], variables[a]] > 0 && covariance[variables[b], variables[b]] > 0)
                {
                    block[a, b] = covariance[variables[a], variables[b]];
                }
            }
            block[a, a] *= 1 + Rounding;
        }
        return Cholesky.TryFactor(block);
    }
}
