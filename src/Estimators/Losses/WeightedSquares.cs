using Sim.Estimators.Fits;
using Sim.Estimators.Statistics;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Losses;

/// <summary>Half of e'W e, for the residuals e of the packed moments and a fixed weight matrix W.</summary>
/// <param name="statistics">The moments.</param>
/// <param name="weight">W; null if the statistics failed to give it.</param>
/// <param name="workspace">Scratch memory.</param>
internal sealed class WeightedSquares(IStatistics statistics, Matrix? weight, Workspace workspace) : ILoss
{
    private readonly Matrix residuals = workspace.Matrix(1, weight?.Rows ?? 0);
    private readonly Matrix weighted = workspace.Matrix(1, weight?.Rows ?? 0);

    public IStatistics Statistics => statistics;

    public double Unit { get; set; } = 1;

    /// <summary>Why there is no weight matrix, if there is none.</summary>
    public Outcome WithoutWeight { get; init; } = Outcome.NoInformation;

    private Matrix W => weight ?? throw new InvalidOperationException("There is no weight matrix.");

    /// <summary>Weighted by the inverse of the moments' sampling covariance, which is the efficient choice.</summary>
    public static ILoss Efficient(IStatistics statistics, Workspace workspace) =>
        new WeightedSquares(statistics, statistics.SamplingCovariance?.Inverse, workspace);

    /// <summary>From the weighted residuals, which are packed in one row.</summary>
    public static void FillGradient(Matrix weighted, Moments gradient)
    {
        int position = gradient.Size;
        for (int i = 0; i < gradient.Size; i++)
        {
            gradient.Mean[0, i] = -weighted[0, i];
            for (int j = i; j < gradient.Size; j++)
            {
                // One packed covariance stands for two entries.
                int entries = i == j ? 1 : 2;
                gradient.Covariance.SetSymmetric(i, j, -weighted[0, position] / entries);
                position++;
            }
        }
        for (int k = 0; k < gradient.Thresholds.Columns; k++)
        {
            gradient.Thresholds[0, k] = -weighted[0, position + k];
        }
    }

    public Outcome Obstacle(bool isSaturated) => weight is null ? WithoutWeight : Outcome.Ok;

    public void UseUnit(double unit)
    {
        if (unit != Unit)
        {
            Vectors.Scale(W, Unit / unit);
            Unit = unit;
        }
    }

    public double SaturatedValue() => 0;

    public double Evaluate(Moments implied)
    {
        statistics.Moments.PackDifference(implied, residuals, workspace);
        Products.Multiply(residuals, W, weighted);
        return Vectors.Dot(residuals, weighted) / 2;
    }

    public void Gradient(Moments gradient) => FillGradient(weighted, gradient);

    public void AddHessian(ModelDerivatives derivatives, bool observed, Matrix hessian)
    {
        using Workspace.Mark scope = workspace.Scope();
        Vectors.AddScaled(hessian, 1, Products.Sandwich(derivatives.Jacobian(), W, workspace));
    }

    public Matrix Weight()
    {
        Matrix ofOneCase = workspace.Copy(W);
        Vectors.Scale(ofOneCase, 1.0 / statistics.Cases);
        return ofOneCase;
    }
}
