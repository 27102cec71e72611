using Sim.Estimators.Normal;
using Sim.Numerics;

namespace Sim.Estimators.Statistics;

/// <summary>
/// The sampling covariance of the scales' moments under any distribution: C'A^-1 B A^-1 C, for the observed information
/// A of the items, their scores' products B, and the scales' directions C (Savalei and Falk, 2014).
/// </summary>
internal static class RobustCovariance
{
    private const double PivotTolerance = 1e-12;

    /// <summary>False unless the information is positive definite. The E-step must be at the estimates.</summary>
    public static bool TryFill(SaturatedFit saturated, Matrix weights, Matrix omega, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Expectation step = saturated.Step;
        Conditioning none = Conditioning.None(step.Data.Size);
        Matrix information = SaturatedInformation.Upper(step, none, observed: true, workspace);
        if (!Cholesky.TryFactor(information, PivotTolerance))
        {
            return false;
        }

        // Without predictors, the directions do not depend on the covariances.
        Matrix directions = DirectCovariance.Directions(none, weights, withScales: weights, workspace);
        Matrix solved = workspace.Matrix(directions.Columns, directions.Rows);
        directions.TransposeTo(solved);
        for (int moment = 0; moment < solved.Rows; moment++)
        {
            Cholesky.Solve(information, solved.Row(moment));
        }
        solved.TransposeTo(directions);

        Matrix mean = saturated.Estimates.Moments.Mean;
        CaseScores
            .OuterProducts(saturated.Data, step.Data.Source, mean, step.Precision, directions, workspace)
            .CopyTo(omega);
        return true;
    }
}
