using Sim.Numerics;

namespace Sim.Estimators.Solutions;

/// <summary>
/// The objective with intercepts and factor means at their best values for the other parameters (variable projection;
/// Golub and Pereyra, 1973). Means far from 0 tie intercepts to loadings in a narrow, curved valley, which this
/// removes. Every loss is quadratic in those parameters, so one Newton step finds them.
/// </summary>
internal sealed class ProfiledMeans(Objective objective, Workspace workspace) : INewtonObjective
{
    private const double SmallestPivotShare = 1e-13;

    private readonly int[] means = objective.Model.Shape.MeanParameters;
    private readonly int size = objective.Model.FreeCount;

    public double MoveTo(ReadOnlySpan<double> x)
    {
        if (!double.IsFinite(objective.MoveTo(x)) || means.Length == 0)
        {
            return objective.Value;
        }
        using Workspace.Mark scope = workspace.Scope();
        Span<double> gradient = workspace.Doubles(size);
        Matrix curvature = workspace.Matrix(size, size);
        objective.Gradient(gradient);
        objective.Curvature(curvature, exact: false);
        Matrix block = workspace.Matrix(means.Length, means.Length);
        Span<double> step = workspace.Doubles(means.Length);
        for (int a = 0; a < means.Length; a++)
        {
            step[a] = gradient[means[a]];
            for (int b = a; b < means.Length; b++)
            {
                block[a, b] = curvature[means[a], means[b]];
            }
        }
        if (!Cholesky.TryFactor(block, SmallestPivotShare))
        {
            return objective.Value;
        }
        Cholesky.Solve(block, step);
        Span<double> best = workspace.Doubles(size);
        x.CopyTo(best);
        for (int a = 0; a < means.Length; a++)
        {
            best[means[a]] -= step[a];
        }
        return objective.MoveTo(best);
    }

    public void Gradient(Span<double> gradient) => objective.Gradient(gradient);

    /// <summary>
    /// The Schur complement of the means' block, so that damping does not depend on the size of the means. Their own
    /// rows keep only the diagonal.
    /// </summary>
    public void Curvature(Matrix curvature, bool exact)
    {
        objective.Curvature(curvature, exact);
        foreach (int mean in means)
        {
            double pivot = curvature[mean, mean];
            if (!(pivot > 0))
            {
                continue;
            }
            for (int row = 0; row < size; row++)
            {
                if (row != mean)
                {
                    Vectors.AddScaled(curvature.Vectors(row), -curvature[row, mean] / pivot, curvature.Vectors(mean));
                    curvature[row, mean] = 0;
                }
            }
            curvature.Row(mean).Clear();
            curvature[mean, mean] = pivot;
        }
    }

    public bool HasDiverged() => objective.HasDiverged();
}
