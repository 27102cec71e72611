using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>
/// The E-step of the multivariate normal model, which also gives the likelihood of incomplete data and its gradient.
/// With the observed values O and the expected missing ones Y, the cross-products are O'O + G + G' for
/// G = Y'(O + Y / 2). So a step costs a row's length for each missing value, and nothing for an observed one.
/// </summary>
internal sealed class Expectation
{
    private readonly Workspace workspace;
    private readonly Completion completion;
    private readonly CompletionSegment[] segments;
    private readonly Matrix observedSums;
    private readonly Matrix observedProducts;

    /// <summary>The mean, less the observed means at which the data are centred.</summary>
    private readonly Matrix centre;
    private double logDeterminant;

    public Expectation(PatternRows data, Workspace workspace)
    {
        this.workspace = workspace;
        Data = data;
        Precision = workspace.Matrix(data.Size, data.Size);
        Sums = Moments.Zero(data.Size, workspace);
        centre = workspace.Matrix(1, data.Size);
        completion = new Completion(
            Precision,
            PrecisionTimesCentre: workspace.Matrix(1, data.Size),
            Halfway: workspace.Copy(data.Values)
        );
        segments = CompletionSegment.Divide(data, completion, workspace);
        observedSums = workspace.Matrix(1, data.Size);
        observedProducts = workspace.Matrix(data.Size, data.Size);
        Products.AddProduct(1, data.Weights, data.Values, observedSums);
        Products.AddCrossProduct(1, data.Values, observedProducts);
    }

    public PatternRows Data { get; }

    public Matrix Precision { get; }

    /// <summary>Changes whenever the step moves, so that those who share it can tell.</summary>
    public int Steps { get; private set; }

    /// <summary>The expected sums of the residuals and of their products.</summary>
    public Moments Sums { get; }

    /// <summary>False unless the covariance matrix is positive definite.</summary>
    public bool TrySetCovariance(Matrix covariance)
    {
        var determinant = new LogProduct();
        Steps++;
        covariance.CopyTo(Precision);
        bool isPositive = Inverse.TryPositiveDefinite(Precision, ref determinant);
        logDeterminant = determinant.Log;
        return isPositive;
    }

    /// <summary>The negative log-likelihood, infinite where the covariance matrix is not positive definite.</summary>
    public double Evaluate(Moments at)
    {
        if (!TrySetCovariance(at.Covariance) || !TryComplete(at.Mean, wantsLikelihood: true))
        {
            return double.PositiveInfinity;
        }

        // ln |Sigma_oo| = ln |Sigma| + ln |K_mm|, and each missing value adds 1 to tr(K S).
        double logDeterminants = Data.Cases * logDeterminant;
        foreach (CompletionSegment segment in segments)
        {
            logDeterminants += segment.LogDeterminants;
        }
        double trace = Vectors.Dot(Precision, Sums.Covariance);
        double observedValues = (double)Data.Cases * Data.Size - Data.MissingValues;
        return (logDeterminants + trace - Data.MissingValues + observedValues * Gaussian.LogTwoPi) / 2;
    }

    /// <summary>Fills <see cref="Sums"/>, after <see cref="TrySetCovariance"/>.</summary>
    public bool TryComplete(Matrix mean) => TryComplete(mean, wantsLikelihood: false);

    /// <summary>Each row's residuals at the last step, with their expectations in place of the missing ones.</summary>
    public Matrix Residuals(Workspace space)
    {
        Matrix residuals = space.Copy(Data.Values);
        Holes holes = Data.Holes;
        for (int hole = 0; hole < holes.Count; hole++)
        {
            int i = holes.Rows[hole];
            int j = holes.Columns[hole];
            residuals.At(i, j) = 2 * completion.Halfway.At(i, j);
        }
        Products.AddTransposeProduct(-1, Data.Weights, centre, residuals);
        return residuals;
    }

    private bool TryComplete(Matrix mean, bool wantsLikelihood)
    {
        Steps++;
        mean.CopyTo(centre);
        Vectors.AddScaled(centre, -1, Data.Summary.Mean);
        Products.Multiply(centre, Precision, completion.PrecisionTimesCentre);
        if (segments.Length == 1)
        {
            segments[0].Complete(wantsLikelihood);
        }
        else
        {
            ShareSegments(wantsLikelihood);
        }
        if (!Array.TrueForAll(segments, segment => segment.IsPositive))
        {
            return false;
        }
        AddUp();
        return true;
    }

    private void ShareSegments(bool wantsLikelihood) =>
        workspace.Cores.ForEach(segments.Length, segment => segments[segment].Complete(wantsLikelihood));

    /// <summary>With the sums t of the completed values, centring at c takes c (t - n c / 2)' from G.</summary>
    private void AddUp()
    {
        (Matrix sums, Matrix products) = Sums;
        Matrix half = segments[0].Sums.Covariance;
        observedSums.CopyTo(sums);
        Vectors.AddScaled(sums, 1, segments[0].Sums.Mean);
        foreach (CompletionSegment later in segments.AsSpan(1))
        {
            Vectors.AddScaled(sums, 1, later.Sums.Mean);
            Vectors.AddScaled(half, 1, later.Sums.Covariance);
        }
        Vectors.AddScaled(sums, -Data.Cases / 2.0, centre);
        Products.AddTransposeProduct(-1, centre, sums, half);
        Vectors.AddScaled(sums, -Data.Cases / 2.0, centre);
        half.CopyTo(products);
        half.AddTransposeTo(products);
        Vectors.AddScaled(products, 1, observedProducts);
    }
}
