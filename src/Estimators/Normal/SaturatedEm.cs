using System.Runtime.Intrinsics;
using Sim.Estimators.Fits;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>The estimates of the saturated model.</summary>
internal sealed record Saturated(Moments Moments, Outcome Outcome);

/// <summary>
/// EM for unrestricted means and covariances (Dempster, Laird and Rubin, 1977), with the start and the ridge of
/// lavaan 0.5-23. With too few complete cases the likelihood has no maximum, and EM heads for a singular matrix.
/// </summary>
internal static class SaturatedEm
{
    private const double RidgeBelow = 1e-6;
    private const double Ridge = 1e-8;
    private const double SingularBelow = 1e-4;

    /// <summary>
    /// Steps are mixed only near the end, and far from a singular matrix. So plain EM decides where they lead.
    /// </summary>
    private const double MixingBelow = 0.03;
    private const double LeastEigenvalueMixed = 1e-2;
    private const int MostStepsMixed = 40;

    private static Outcome AtLimit => new(Problems.Nonconverged, "EM reached its iteration limit");

    private static Outcome Singular => new(Problems.Singular, "EM ended at a singular covariance matrix");

    private static Outcome NoVariance =>
        new(Problems.Singular, "a variable has fewer than two different observed values");

    public static Saturated Estimate(Expectation step, EmRule rule, Workspace workspace)
    {
        PatternRows data = step.Data;
        Moments moments = Moments.Zero(data.Size, workspace);
        using Workspace.Mark scope = workspace.Scope();
        Span<double> unit = workspace.Doubles(data.Size);
        Matrix perUnit = workspace.Matrix(1, data.Size);
        data.Summary.Mean.CopyTo(moments.Mean);
        for (int j = 0; j < data.Size; j++)
        {
            moments.Covariance[j, j] = data.Summary.Variance[j];
            unit[j] = rule.RawUnits ? 1 : data.Summary.Variance[j];
            perUnit[0, j] = 1 / Math.Sqrt(unit[j]);
        }
        if (!step.TrySetCovariance(moments.Covariance))
        {
            return new(moments, NoVariance);
        }
        Outcome outcome = AtLimit;
        EmMixing? mixing = null;
        int mixedStepsLeft = rule.IsTight ? MostStepsMixed : 0;
        for (int iteration = 0; iteration < rule.Iterations && !outcome.IsOk; iteration++)
        {
            workspace.OnProgress?.Invoke(new WorkDone("steps of EM", iteration));
            if (!step.TryComplete(moments.Mean))
            {
                return new(moments, Singular);
            }
            Matrix next = Maximise(step.Sums, data.Cases, data.PriorCases);
            double change = LargestChange(moments, step.Sums, perUnit);
            if (mixedStepsLeft > 0 && change < MixingBelow && change >= rule.Tolerance)
            {
                mixing ??= new EmMixing(perUnit, workspace);
                Moments mixed = mixing.Mix(moments, step.Sums);
                mixedStepsLeft--;
                if (
                    step.TrySetCovariance(mixed.Covariance)
                    && !HasEigenvalueBelow(LeastEigenvalueMixed, mixed.Covariance, step.Precision, unit, workspace)
                )
                {
                    mixed.Mean.CopyTo(moments.Mean);
                    mixed.Covariance.CopyTo(moments.Covariance);
                    continue;
                }
                mixedStepsLeft = 0;
            }
            if (!step.TrySetCovariance(next) || HasEigenvalueBelow(RidgeBelow, next, step.Precision, unit, workspace))
            {
                AddRidge(next, unit);
                change = LargestChange(moments, step.Sums, perUnit);
                if (!step.TrySetCovariance(next))
                {
                    return new(moments, Singular);
                }
            }
            if (change < rule.Tolerance)
            {
                outcome = default;
            }
            Vectors.AddScaled(moments.Mean, 1, step.Sums.Mean);
            next.CopyTo(moments.Covariance);
        }
        if (HasEigenvalueBelow(SingularBelow, moments.Covariance, step.Precision, unit, workspace))
        {
            outcome |= Singular;
        }
        return new(moments, outcome);
    }

    /// <summary>Turns the sums into the change in the means and the next covariances.</summary>
    private static Matrix Maximise(Moments sums, int cases, double priorCases)
    {
        Vectors.Scale(sums.Mean, 1.0 / cases);
        Vectors.Scale(sums.Covariance, 1 / (cases + priorCases));
        Products.AddTransposeProduct(-cases / (cases + priorCases), sums.Mean, sums.Mean, sums.Covariance);
        return sums.Covariance;
    }

    private static double LargestChange(Moments old, Moments next, Matrix perUnit)
    {
        Lanes largest = Lanes.Zero;
        for (int v = 0; v < perUnit.VectorsPerRow; v++)
        {
            Lanes column = Vector512.Abs(next.Mean.VectorAt(0, v));
            for (int i = 0; i < old.Size; i++)
            {
                Lanes change = Vector512.Abs(next.Covariance.VectorAt(i, v) - old.Covariance.VectorAt(i, v));
                column = Vector512.MaxNative(column, change * perUnit.At(0, i));
            }
            largest = Vector512.MaxNative(largest, column * perUnit.VectorAt(0, v));
        }
        return Vectors.Largest(largest);
    }

    /// <summary>
    /// The smallest eigenvalue lies between the reciprocals of the precision's trace and of its largest diagonal entry.
    /// Only between the two is a factorisation needed.
    /// </summary>
    private static bool HasEigenvalueBelow(
        double bound,
        Matrix covariance,
        Matrix precision,
        ReadOnlySpan<double> unit,
        Workspace workspace
    )
    {
        double trace = 0;
        for (int j = 0; j < unit.Length; j++)
        {
            double diagonal = precision[j, j] * unit[j];
            trace += diagonal;
            if (diagonal * bound > 1)
            {
                return true;
            }
        }
        if (trace * bound <= 1)
        {
            return false;
        }
        using Workspace.Mark scope = workspace.Scope();
        Matrix shifted = workspace.Copy(covariance);
        for (int j = 0; j < unit.Length; j++)
        {
            shifted[j, j] -= bound * unit[j];
        }
        return !Cholesky.TryFactor(shifted);
    }

    private static void AddRidge(Matrix covariance, ReadOnlySpan<double> unit)
    {
        double largest = 0;
        for (int j = 0; j < unit.Length; j++)
        {
            largest = Math.Max(largest, covariance[j, j] / unit[j]);
        }
        for (int j = 0; j < unit.Length; j++)
        {
            covariance[j, j] += Ridge * largest * unit[j];
        }
    }
}
