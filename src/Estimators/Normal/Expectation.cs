using System.Runtime.CompilerServices;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>
/// The E-step of the multivariate normal model, which also gives the likelihood of incomplete data and its gradient.
/// With the precision matrix K, the missing residuals have covariance K_mm^-1 and mean -K_mm^-1 K_mo r_o, so a pattern
/// costs an inverse only as large as its number of missing values.
/// </summary>
internal sealed class Expectation(PatternRows data, Workspace workspace)
{
    private readonly Matrix blockSpace = workspace.Matrix(data.Size, data.Size);
    private readonly Matrix centre = workspace.Matrix(1, data.Size);
    private readonly Matrix precisionTimesResidual = workspace.Matrix(1, data.Size);
    private double logDeterminant;

    public PatternRows Data => data;

    public Matrix Precision { get; } = workspace.Matrix(data.Size, data.Size);

    /// <summary>Each row's residuals, with their expectations in place of the missing ones.</summary>
    public Matrix Residuals { get; } = workspace.Matrix(data.Values.Rows, data.Size);

    /// <summary>The expected sums of the residuals and of their products.</summary>
    public Moments Sums { get; } = Moments.Zero(data.Size, workspace);

    /// <summary>False unless the covariance matrix is positive definite.</summary>
    public bool TrySetCovariance(Matrix covariance)
    {
        var determinant = new LogProduct();
        covariance.CopyTo(Precision);
        bool isPositive = Inverse.TryPositiveDefinite(Precision, ref determinant);
        logDeterminant = determinant.Log;
        return isPositive;
    }

    /// <summary>The negative log-likelihood, infinite where the covariance matrix is not positive definite.</summary>
    public double Evaluate(Moments at)
    {
        if (
            !TrySetCovariance(at.Covariance)
            || !TryComplete(at.Mean, wantsLikelihood: true, out double blockLogDeterminants)
        )
        {
            return double.PositiveInfinity;
        }

        // ln |Sigma_oo| = ln |Sigma| + ln |K_mm|, and each missing value adds 1 to tr(K S).
        double logDeterminants = data.Cases * logDeterminant + blockLogDeterminants;
        double trace = Vectors.Dot(Precision, Sums.Covariance);
        double observedValues = (double)data.Cases * data.Size - data.MissingValues;
        return (logDeterminants + trace - data.MissingValues + observedValues * Gaussian.LogTwoPi) / 2;
    }

    /// <summary>Fills <see cref="Residuals"/> and <see cref="Sums"/>, after <see cref="TrySetCovariance"/>.</summary>
    public bool TryComplete(Matrix mean) => TryComplete(mean, wantsLikelihood: false, out _);

    private bool TryComplete(Matrix mean, bool wantsLikelihood, out double blockLogDeterminants)
    {
        blockLogDeterminants = 0;
        mean.CopyTo(centre);
        Vectors.AddScaled(centre, -1, data.Summary.Mean);
        Matrix products = Sums.Covariance;
        Matrix precision = Precision;
        products.Clear();
        foreach (Pattern pattern in data.Patterns)
        {
            ReadOnlySpan<int> missing = data.Missing(pattern);
            Matrix block = blockSpace.Reshape(missing.Length, missing.Length);
            var determinant = new LogProduct();
            if (!PrecisionBlock.TryInvert(precision, missing, block, ref determinant))
            {
                return false;
            }
            if (wantsLikelihood && missing.Length > 0)
            {
                blockLogDeterminants += pattern.Cases * determinant.Log;
            }

            // The conditional covariance of the missing values adds to the expected products.
            for (int a = 0; a < missing.Length; a++)
            {
                ref double target = ref products.At(missing[a], 0);
                for (int b = 0; b < missing.Length; b++)
                {
                    Unsafe.Add(ref target, missing[b]) += pattern.Cases * block.At(a, b);
                }
            }
            CompleteRows(pattern, missing, block);
        }
        SumResiduals();
        Products.AddCrossProduct(1, Residuals, products);
        return true;
    }

    private void SumResiduals()
    {
        Matrix sum = Sums.Mean;
        Matrix residuals = Residuals;
        ReadOnlySpan<double> weights = data.Weights;
        for (int v = 0; v < sum.VectorsPerRow; v++)
        {
            Lanes total = Lanes.Zero;
            for (int i = 0; i < residuals.Rows; i++)
            {
                total = Vectors.MultiplyAdd(Vectors.Splat(weights[i]), residuals.VectorAt(i, v), total);
            }
            sum.VectorAt(0, v) = total;
        }
    }

    private void CompleteRows(Pattern pattern, ReadOnlySpan<int> missing, Matrix block)
    {
        ReadOnlySpan<Lanes> observed = data.Observed(pattern);
        Matrix values = data.Values;
        Matrix precision = Precision;
        Matrix residuals = Residuals;

        // K_mo r_o.
        Span<double> scores = precisionTimesResidual.Row(0);
        for (int i = pattern.FirstRow; i < pattern.FirstRow + pattern.RowCount; i++)
        {
            Span<Lanes> residual = residuals.Vectors(i);
            Lanes weight = Vectors.Splat(-data.Weights[i]);
            for (int v = 0; v < residual.Length; v++)
            {
                residual[v] = Vectors.MultiplyAdd(weight, centre.VectorAt(0, v), values.VectorAt(i, v)) & observed[v];
            }
            for (int a = 0; a < missing.Length; a++)
            {
                scores[a] = Vectors.Dot(residual, precision.Vectors(missing[a]));
            }
            for (int a = 0; a < missing.Length; a++)
            {
                double conditionalMean = 0;
                for (int b = 0; b < missing.Length; b++)
                {
                    conditionalMean -= block.At(a, b) * scores[b];
                }
                residuals.At(i, missing[a]) = conditionalMean;
            }
        }
    }
}
