using Sim.Estimators.Fits;
using Sim.Estimators.Statistics;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Losses;

/// <summary><see cref="WeightedSquares"/> for a diagonal weight matrix, which is not formed unless it is asked for.</summary>
/// <param name="statistics">The moments.</param>
/// <param name="weights">The diagonal, as one row.</param>
/// <param name="workspace">Scratch memory.</param>
internal sealed class DiagonalSquares(IStatistics statistics, Matrix weights, Workspace workspace) : ILoss
{
    private readonly Matrix residuals = workspace.Matrix(1, weights.Columns);
    private readonly Matrix weighted = workspace.Matrix(1, weights.Columns);

    public IStatistics Statistics => statistics;

    public Outcome Obstacle(bool isSaturated) => Outcome.Ok;

    public double SaturatedValue() => 0;

    public double Evaluate(Moments implied)
    {
        statistics.Moments.PackDifference(implied, residuals, workspace);
        for (int v = 0; v < weights.VectorsPerRow; v++)
        {
            weighted.VectorAt(0, v) = weights.VectorAt(0, v) * residuals.VectorAt(0, v);
        }
        return Vectors.Dot(residuals, weighted) / 2;
    }

    public void Gradient(Moments gradient) => WeightedSquares.FillGradient(weighted, gradient);

    public void AddHessian(ModelDerivatives derivatives, bool observed, Matrix hessian)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix delta = derivatives.Jacobian();
        for (int k = 0; k < delta.Rows; k++)
        {
            Vectors.Scale(delta.Vectors(k), Math.Sqrt(weights[0, k]));
        }
        SparseProducts.AddTransposeProduct(1, delta, delta, hessian);
    }

    public Matrix Weight()
    {
        Matrix ofOneCase = workspace.Matrix(weights.Columns, weights.Columns);
        for (int k = 0; k < weights.Columns; k++)
        {
            ofOneCase[k, k] = weights[0, k] / statistics.Cases;
        }
        return ofOneCase;
    }

    public void AddWeighted(double factor, Matrix source, Matrix target)
    {
        for (int k = 0; k < source.Rows; k++)
        {
            Vectors.AddScaled(target.Vectors(k), factor * weights[0, k] / statistics.Cases, source.Vectors(k));
        }
    }

    public (double Trace, double OfSquare) Traces(Matrix symmetric, bool withSquare, Workspace workspace)
    {
        double trace = 0;
        double ofSquare = 0;
        for (int k = 0; k < symmetric.Rows; k++)
        {
            Lanes squares = Lanes.Zero;
            for (int v = 0; v < symmetric.VectorsPerRow; v++)
            {
                squares += symmetric.VectorAt(k, v) * symmetric.VectorAt(k, v) * weights.VectorAt(0, v);
            }
            trace += weights[0, k] * symmetric[k, k];
            ofSquare += weights[0, k] * Vectors.Sum(squares);
        }
        return (trace / statistics.Cases, ofSquare / statistics.Cases / statistics.Cases);
    }
}
