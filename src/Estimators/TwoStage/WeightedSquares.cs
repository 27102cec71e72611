using Sim.Estimators.Sem;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.TwoStage;

/// <summary>Half of e'W e, for the residuals e of the packed moments of stage 1 and a fixed weight matrix W.</summary>
internal sealed class WeightedSquares(FirstStage stage, Matrix weight, Workspace workspace) : IDiscrepancy
{
    private readonly Matrix residuals = workspace.Matrix(1, weight.Rows);
    private readonly Matrix weighted = workspace.Matrix(1, weight.Rows);

    public double Evaluate(Moments implied)
    {
        stage.Residuals(implied, residuals, workspace);
        Products.Multiply(residuals, weight, weighted);
        return Vectors.Dot(residuals, weighted) / 2;
    }

    public void Pull(Moments pull)
    {
        for (int i = 0, at = pull.Size; i < pull.Size; i++)
        {
            pull.Mean[0, i] = -weighted[0, i];
            for (int j = i; j < pull.Size; j++)
            {
                // One packed covariance stands for two entries.
                pull.Covariance[i, j] = pull.Covariance[j, i] = -weighted[0, at++] / (i == j ? 1 : 2);
            }
        }
    }

    public void AddCurvature(ModelDerivatives derivatives, bool observed, Matrix curvature)
    {
        using Workspace.Mark scope = workspace.Scope();
        Vectors.AddScaled(curvature, 1, Products.Sandwich(derivatives.Jacobian(), weight, workspace));
    }
}
