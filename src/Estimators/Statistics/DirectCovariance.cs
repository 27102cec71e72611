using Sim.Estimators.Normal;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Statistics;

/// <summary>
/// The sampling covariance of the scales' moments, B' I^-1 B, by factoring the information I and solving for the
/// scales' directions B. Predictors in the conditioning shrink I, and are exact only at a maximum of the likelihood.
/// </summary>
internal static class DirectCovariance
{
    private const double PivotTolerance = 1e-12;

    /// <summary>In multiply-adds.</summary>
    public static double Cost(PatternRows data, Conditioning model, int directions)
    {
        double size = model.Parameters;
        double forming = (double)data.Patterns.Length * model.Pairs * size;
        return forming + size * size * (size / 6 + directions / 2.0);
    }

    /// <summary>False unless the information is positive definite.</summary>
    /// <param name="step">The E-step at the estimates.</param>
    /// <param name="covariance">The items' estimated covariances.</param>
    /// <param name="weights">A row for each item and a column for each scale.</param>
    /// <param name="model">The parameters of the information.</param>
    /// <param name="omega">Takes the result.</param>
    /// <param name="workspace">Scratch memory.</param>
    public static bool TryFill(
        Expectation step,
        Matrix covariance,
        Matrix weights,
        Conditioning model,
        Matrix omega,
        Workspace workspace
    )
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix withScales = workspace.Matrix(weights.Rows, weights.Columns);
        Products.AddProduct(1, covariance, weights, withScales);
        Matrix information = SaturatedInformation.Upper(step, model, observed: true, workspace);
        if (!Cholesky.TryFactor(information, PivotTolerance))
        {
            return false;
        }
        Matrix directions = Directions(model, weights, withScales, workspace);
        Cholesky.SolveLower(information, directions);
        omega.Clear();
        Products.AddCrossProduct(1, directions, omega);
        if (Explained(model.Predictors, covariance, withScales, workspace) is not Matrix explained)
        {
            return false;
        }
        AddOfCompleteData(explained, step.Data, omega);
        return true;
    }

    /// <summary>The derivatives of the scales' packed moments (columns) in the parameters (rows).</summary>
    public static Matrix Directions(Conditioning model, Matrix weights, Matrix withScales, Workspace workspace)
    {
        int scales = weights.Columns;
        Matrix directions = workspace.Matrix(model.Parameters, Moments.PackedLength(scales));
        int pairRow = model.Coefficients;
        for (int a = 0; a < model.Outcomes.Length; a++)
        {
            Span<double> own = weights.Row(model.Outcomes[a]);
            int intercept = a * model.Regressors;
            own.CopyTo(directions.Row(intercept));
            for (int c = 0; c < model.Predictors.Length; c++)
            {
                AddBothWays(1, own, withScales.Row(model.Predictors[c]), directions.Row(intercept + 1 + c)[scales..]);
            }
            for (int b = a; b < model.Outcomes.Length; b++)
            {
                AddBothWays(a == b ? 0.5 : 1, own, weights.Row(model.Outcomes[b]), directions.Row(pairRow)[scales..]);
                pairRow++;
            }
        }
        return directions;
    }

    /// <summary>Adds the packed triangle of factor (u v' + v u'). Most entries of u are 0.</summary>
    private static void AddBothWays(double factor, ReadOnlySpan<double> u, ReadOnlySpan<double> v, Span<double> packed)
    {
        for (int s = 0; s < u.Length; s++)
        {
            if (u[s] == 0)
            {
                continue;
            }
            double weight = factor * u[s];
            int at = s;
            for (int t = 0; t < s; t++)
            {
                packed[at] += weight * v[t];
                at += u.Length - 1 - t;
            }
            packed[at] += weight * v[s];
            Vectors.AddScaled(packed.Slice(at, u.Length - s), weight, v[s..]);
        }
    }

    /// <summary>The covariances of the scales' regressions on the predictors; null if those are collinear.</summary>
    private static Matrix? Explained(int[] predictors, Matrix covariance, Matrix withScales, Workspace workspace)
    {
        Matrix explained = workspace.Matrix(withScales.Columns, withScales.Columns);
        Matrix factor = workspace.Matrix(predictors.Length, predictors.Length);
        Matrix whitened = workspace.Matrix(predictors.Length, withScales.Columns);
        for (int c = 0; c < predictors.Length; c++)
        {
            withScales.Row(predictors[c]).CopyTo(whitened.Row(c));
            for (int d = c; d < predictors.Length; d++)
            {
                factor[c, d] = covariance[predictors[c], predictors[d]];
            }
        }
        if (!Cholesky.TryFactor(factor))
        {
            return null;
        }
        Cholesky.SolveLower(factor, whitened);
        Products.AddCrossProduct(1, whitened, explained);
        return explained;
    }

    /// <summary>The sampling covariance of the packed moments of complete normal data with covariances P.</summary>
    private static void AddOfCompleteData(Matrix p, PatternRows data, Matrix omega)
    {
        int row = p.Rows;
        for (int s = 0; s < p.Rows; s++)
        {
            Vectors.AddScaled(omega.Row(s)[..p.Rows], 1.0 / data.Cases, p.Row(s));
            for (int t = s; t < p.Rows; t++)
            {
                AddBothWays(1 / (data.Cases + data.PriorCases), p.Row(s), p.Row(t), omega.Row(row)[p.Rows..]);
                row++;
            }
        }
    }
}
