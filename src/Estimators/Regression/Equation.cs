using Sim.Estimators.Fits;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Regression;

/// <summary>One outcome's least-squares regression, on the cases that have it and all its predictors.</summary>
internal sealed class Equation
{
    /// <summary>A predictor with less than this share of its variance left is a function of the others.</summary>
    private const double SingularBelow = 1e-10;

    /// <summary>Of the predictors, then the outcome.</summary>
    private readonly Moments moments;

    /// <summary>The inverse of the predictors' covariance matrix.</summary>
    private readonly Matrix precision;

    private readonly int count;

    /// <param name="scores">The model's variables, with NaN where one is missing.</param>
    /// <param name="variables">The columns of the predictors, then that of the outcome.</param>
    /// <param name="workspace">Holds the result.</param>
    public Equation(Matrix scores, int[] variables, Workspace workspace)
    {
        count = variables.Length - 1;
        Slopes = new double[count];
        Matrix rows = CompleteRows(scores, variables, workspace);
        Cases = rows.Rows;
        if (Df < 1)
        {
            return;
        }
        moments = Moments.Of(rows, workspace);
        precision = workspace.Matrix(count, count);
        for (int j = 0; j < count; j++)
        {
            moments.Covariance.Row(j)[..count].CopyTo(precision.Row(j));
        }
        IsRegular =
            !moments.HasConstant
            && Cholesky.TryFactor(workspace.Copy(moments.Covariance), SingularBelow)
            && Inverse.TryPositiveDefinite(precision);
        ReadOnlySpan<double> withOutcome = moments.Covariance.Row(count)[..count];
        for (int j = 0; j < count; j++)
        {
            Slopes[j] = Vectors.Dot(precision.Row(j), withOutcome);
        }
        RSquared = Vectors.Dot(Slopes, withOutcome) / Variance(count);
    }

    public int Cases { get; }

    public int Df => Cases - count - 1;

    /// <summary>Otherwise the other results have no meaning.</summary>
    public bool IsRegular { get; }

    public double[] Slopes { get; }

    public double RSquared { get; }

    public double Intercept => moments.Mean[0, count] - Vectors.Dot(Slopes, Means);

    /// <summary>Unbiased.</summary>
    public double ResidualVariance => (1 - RSquared) * Variance(count) * Cases / Df;

    private ReadOnlySpan<double> Means => moments.Mean.Row(0)[..count];

    /// <summary>The sampling covariance of two coefficients. The intercept comes after the slopes.</summary>
    public double Covariance(int first, int second)
    {
        double unit = ResidualVariance / Cases;
        if (first < count && second < count)
        {
            return unit * precision[first, second];
        }
        if (first < count || second < count)
        {
            return -unit * Vectors.Dot(precision.Row(Math.Min(first, second)), Means);
        }
        return unit - Enumerable.Range(0, count).Sum(j => Means[j] * Covariance(j, count));
    }

    /// <summary>With the standard error of Yuan and Chan (2011), for normal predictors that are random.</summary>
    public Estimate Standardized(int slope)
    {
        double value = Slopes[slope] * Math.Sqrt(Variance(slope) / Variance(count));
        double correlationSquared = Math.Pow(moments.Covariance[slope, count], 2) / (Variance(slope) * Variance(count));
        double variance =
            Variance(slope) * precision[slope, slope] * (1 - RSquared)
            + value * value * (2 * RSquared - 1 - correlationSquared);
        return Cases > 3 ? new Estimate(value, Math.Sqrt(variance / (Cases - 3)), Df) : new Estimate(value);
    }

    private static Matrix CompleteRows(Matrix scores, int[] variables, Workspace workspace)
    {
        Matrix rows = workspace.Matrix(scores.Rows, variables.Length);
        int kept = 0;
        for (int i = 0; i < scores.Rows; i++)
        {
            bool isComplete = true;
            for (int j = 0; j < variables.Length; j++)
            {
                rows.At(kept, j) = scores.At(i, variables[j]);
                isComplete &= !double.IsNaN(rows.At(kept, j));
            }
            kept += isComplete ? 1 : 0;
        }
        return rows.Slice(0, kept);
    }

    private double Variance(int variable) => moments.Covariance[variable, variable];
}
