using System.Numerics.Tensors;

namespace Sim.Numerics;

/// <summary>BFGS with step halving (Nocedal and Wright, 2006, algorithm 6.1), finished by one Newton step.</summary>
internal sealed class Bfgs(IGradientObjective objective, int size, Workspace workspace)
{
    /// <summary>A thousandth of a standard error. From there the Newton step gains as many digits again.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>The search ends if the decrement by the exact Hessian is below this, and otherwise restarts.</summary>
    private const double FinalTolerance = 100 * Tolerance;

    /// <summary>Armijo's rule: the share of the predicted fall that a step must achieve.</summary>
    private const double SufficientDecrease = 1e-4;

    private const double ShortestStep = 1e-10;

    /// <summary>In standard errors.</summary>
    private const double DifferenceStep = 1e-4;

    private const int MostRestarts = 5;

    private readonly Matrix gradient = workspace.Matrix(1, size);
    private readonly Matrix step = workspace.Matrix(1, size);

    public double Value { get; private set; }

    /// <summary>
    /// The inverse Hessian at the minimum, by differences of the gradient; null if it is not positive definite.
    /// </summary>
    public Matrix? Covariance { get; private set; }

    /// <param name="x">The start, and then the last point reached.</param>
    /// <param name="inverse">A first guess of the inverse Hessian. It is overwritten.</param>
    public SearchEnd Minimize(Span<double> x, Matrix inverse)
    {
        Value = objective.Evaluate(x, gradient.Row(0));
        for (int restart = 0; restart < MostRestarts; restart++)
        {
            SearchEnd end = Descend(x, inverse);
            if (end != SearchEnd.Converged)
            {
                return end;
            }
            Covariance = InverseHessian(x, inverse);
            if (Covariance is not Matrix exact)
            {
                return SearchEnd.Converged;
            }
            exact.CopyTo(inverse);
            double decrement = Decrement(inverse);
            if (decrement < FinalTolerance)
            {
                TensorPrimitives.Subtract(x, step.Row(0), x);
                Value -= decrement / 2;
                return SearchEnd.Converged;
            }
        }
        return SearchEnd.IterationLimit;
    }

    /// <summary>g'H g for the inverse Hessian H. Leaves H g in the step.</summary>
    private double Decrement(Matrix inverse)
    {
        Products.Multiply(gradient, inverse, step);
        return Vectors.Dot(gradient, step);
    }

    private SearchEnd Descend(Span<double> x, Matrix inverse)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix nextGradient = workspace.Matrix(1, size);
        Matrix gradientChange = workspace.Matrix(1, size);
        Matrix correction = workspace.Matrix(1, size);
        Span<double> trial = workspace.Doubles(size);
        for (int iteration = 0; iteration < Newton.IterationLimit; iteration++)
        {
            double decrement = Decrement(inverse);
            if (decrement < Tolerance)
            {
                return SearchEnd.Converged;
            }
            if (SearchLine(x, decrement, trial, nextGradient.Row(0)) is not double length)
            {
                return SearchEnd.NoDescent;
            }
            trial.CopyTo(x);
            TensorPrimitives.Subtract(nextGradient.Row(0), gradient.Row(0), gradientChange.Row(0));
            nextGradient.CopyTo(gradient);
            if (objective.HasDiverged(x))
            {
                return SearchEnd.Diverged;
            }
            Vectors.Scale(step, -length);
            UpdateInverse(inverse, gradientChange, correction);
        }
        return SearchEnd.IterationLimit;
    }

    /// <summary>Halves the step until the value falls enough, and returns its length; null if none does.</summary>
    private double? SearchLine(ReadOnlySpan<double> x, double decrement, Span<double> trial, Span<double> trialGradient)
    {
        for (double length = 1; length >= ShortestStep; length /= 2)
        {
            TensorPrimitives.MultiplyAdd(step.Row(0), -length, x, trial);
            double value = objective.Evaluate(trial, trialGradient);
            if (value <= Value - SufficientDecrease * length * decrement)
            {
                Value = value;
                return length;
            }
        }
        return null;
    }

    /// <summary>
    /// H += s m' + m s', with m = ((1 + y'H y / s'y) s / 2 - H y) / s'y, for the step s and the change y in the
    /// gradient.
    /// </summary>
    private void UpdateInverse(Matrix inverse, Matrix gradientChange, Matrix correction)
    {
        double curvature = Vectors.Dot(step, gradientChange);
        if (!(curvature > 0))
        {
            return;
        }
        Products.Multiply(gradientChange, inverse, correction);
        double stepWeight = (1 + Vectors.Dot(gradientChange, correction) / curvature) / 2;
        Vectors.AddScaled(correction, -stepWeight, step);
        Products.AddTransposeProduct(-1 / curvature, step, correction, inverse);
        Products.AddTransposeProduct(-1 / curvature, correction, step, inverse);
    }

    private Matrix? InverseHessian(Span<double> x, Matrix guess)
    {
        // Half of the forward differences, plus its transpose, is symmetric.
        Matrix half = workspace.Matrix(size, size);
        Matrix hessian = workspace.Matrix(size, size);
        for (int k = 0; k < size; k++)
        {
            double original = x[k];
            double increment = DifferenceStep * Math.Sqrt(guess[k, k]);
            x[k] += increment;
            bool isInside = double.IsFinite(objective.Evaluate(x, half.Row(k)));
            x[k] = original;
            if (!isInside)
            {
                return null;
            }
            Vectors.AddScaled(half.Vectors(k), -1, gradient.Vectors(0));
            Vectors.Scale(half.Vectors(k), 0.5 / increment);
        }
        half.TransposeTo(hessian);
        Vectors.AddScaled(hessian, 1, half);
        return Inverse.TryPositiveDefinite(hessian) ? hessian : null;
    }
}
