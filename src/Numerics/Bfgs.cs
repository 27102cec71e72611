using System.Numerics.Tensors;

namespace Sim.Numerics;

/// <summary>A negative log-likelihood whose gradient comes with its value, and whose Hessian is not at hand.</summary>
internal interface IGradientObjective
{
    /// <summary>Infinite outside the domain.</summary>
    double Evaluate(ReadOnlySpan<double> x, Span<double> gradient);

    bool HasDiverged(ReadOnlySpan<double> x);
}

/// <summary>BFGS with step halving (Nocedal and Wright, 2006, algorithm 6.1), finished by one Newton step.</summary>
internal sealed class Bfgs(IGradientObjective objective, int size, Workspace workspace)
{
    /// <summary>A thousandth of a standard error. From there the Newton step gains as many digits again.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>In standard errors.</summary>
    private const double DifferenceStep = 1e-4;

    private const int MostRestarts = 5;

    private readonly Matrix gradient = workspace.Matrix(1, size);
    private readonly Matrix step = workspace.Matrix(1, size);

    public double Value { get; private set; }

    /// <summary>The inverse Hessian at the minimum, by differences of the gradient; null if it is not positive definite.</summary>
    public Matrix? Covariance { get; private set; }

    /// <param name="x">The start, and then the last point reached.</param>
    /// <param name="inverse">A first guess of the inverse Hessian. It is overwritten.</param>
    public SearchEnd Minimize(Span<double> x, Matrix inverse)
    {
        Value = objective.Evaluate(x, gradient.Row(0));
        for (int restart = 0; restart < MostRestarts; restart++)
        {
            if (Descend(x, inverse) is not SearchEnd.Converged and SearchEnd end)
            {
                return end;
            }
            if ((Covariance = InverseHessian(x, inverse)) is not Matrix exact)
            {
                return SearchEnd.Converged;
            }
            exact.CopyTo(inverse);
            if (Decrement(inverse) is < 100 * Tolerance and double decrement)
            {
                TensorPrimitives.Subtract(x, step.Row(0), x);
                Value -= decrement / 2;
                return SearchEnd.Converged;
            }
        }
        return SearchEnd.IterationLimit;
    }

    private double Decrement(Matrix inverse)
    {
        Products.Multiply(gradient, inverse, step);
        return Vectors.Dot(gradient, step);
    }

    private SearchEnd Descend(Span<double> x, Matrix inverse)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix next = workspace.Matrix(1, size),
            change = workspace.Matrix(1, size),
            mapped = workspace.Matrix(1, size);
        Span<double> trial = workspace.Doubles(size);
        for (int iteration = 0; iteration < Newton.IterationLimit; iteration++)
        {
            double decrement = Decrement(inverse),
                length = 2,
                value;
            if (decrement < Tolerance)
            {
                return SearchEnd.Converged;
            }
            do
            {
                if ((length /= 2) < 1e-10)
                {
                    return SearchEnd.NoDescent;
                }
                TensorPrimitives.MultiplyAdd(step.Row(0), -length, x, trial);
                value = objective.Evaluate(trial, next.Row(0));
            } while (!(value <= Value - 1e-4 * length * decrement));
            trial.CopyTo(x);
            TensorPrimitives.Subtract(next.Row(0), gradient.Row(0), change.Row(0));
            next.CopyTo(gradient);
            Value = value;
            if (objective.HasDiverged(x))
            {
                return SearchEnd.Diverged;
            }
            Vectors.Scale(step, -length);
            if (Vectors.Dot(step, change) is > 0 and double curvature)
            {
                // H += s m' + m s', with m = ((1 + y'H y / s'y) s / 2 - H y) / s'y.
                Products.Multiply(change, inverse, mapped);
                Vectors.AddScaled(mapped, -(1 + Vectors.Dot(change, mapped) / curvature) / 2, step);
                Products.AddTransposeProduct(-1 / curvature, step, mapped, inverse);
                Products.AddTransposeProduct(-1 / curvature, mapped, step, inverse);
            }
        }
        return SearchEnd.IterationLimit;
    }

    private Matrix? InverseHessian(Span<double> x, Matrix guess)
    {
        Matrix half = workspace.Matrix(size, size),
            hessian = workspace.Matrix(size, size);
        for (int k = 0; k < size; k++)
        {
            double old = x[k],
                by = DifferenceStep * Math.Sqrt(guess[k, k]);
            x[k] += by;
            bool isInside = double.IsFinite(objective.Evaluate(x, half.Row(k)));
            x[k] = old;
            if (!isInside)
            {
                return null;
            }
            Vectors.AddScaled(half.Vectors(k), -1, gradient.Vectors(0));
            Vectors.Scale(half.Vectors(k), 0.5 / by);
        }
        half.TransposeTo(hessian);
        Vectors.AddScaled(hessian, 1, half);
        return Inverse.TryPositiveDefinite(hessian) ? hessian : null;
    }
}
