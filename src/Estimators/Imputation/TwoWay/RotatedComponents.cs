using System.Numerics.Tensors;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.TwoWay;

/// <summary>Principal components of the correlations, rotated by varimax with Kaiser's (1958) normalisation.</summary>
internal static class RotatedComponents
{
    private const double SmallestAngle = 1e-9;
    private const int MostSweeps = 200;

    /// <summary>A row of loadings for each component, largest first, each with a positive sum. A constant item loads 0.</summary>
    public static Matrix Of(Matrix complete, int components, Workspace workspace)
    {
        Matrix loadings = workspace.Matrix(components, complete.Columns);
        using Workspace.Mark scope = workspace.Scope();
        Matrix correlations = Moments.Of(complete, workspace).Covariance,
            rotated = workspace.Matrix(components, complete.Columns);
        Span<double> scales = workspace.Doubles(complete.Columns),
            values = workspace.Doubles(components);
        for (int j = 0; j < scales.Length; j++)
        {
            scales[j] = correlations[j, j] > 1e-24 ? 1 / Math.Sqrt(correlations[j, j]) : 0;
        }
        for (int j = 0; j < scales.Length; j++)
        {
            TensorPrimitives.Multiply(correlations.Row(j), scales, correlations.Row(j));
            Vectors.Scale(correlations.Vectors(j), scales[j]);
        }
        LeadingEigenvectors.Find(correlations, values, rotated, workspace);
        for (int k = 0; k < components; k++)
        {
            Vectors.Scale(rotated.Vectors(k), Math.Sqrt(Math.Max(0, values[k])));
        }
        Varimax(rotated, workspace);
        foreach (
            (int rank, int k) in Enumerable
                .Range(0, components)
                .OrderByDescending(k => Vectors.Dot(rotated.Vectors(k), rotated.Vectors(k)))
                .Index()
        )
        {
            Vectors.AddScaled(
                loadings.Vectors(rank),
                TensorPrimitives.Sum(rotated.Row(k)) < 0 ? -1 : 1,
                rotated.Vectors(k)
            );
        }
        return loadings;
    }

    /// <summary>Turns each pair of components by the angle that is best for that pair, until no angle is left.</summary>
    private static void Varimax(Matrix loadings, Workspace workspace)
    {
        Span<double> weights = workspace.Doubles(loadings.Columns);
        for (int k = 0; k < loadings.Rows; k++)
        {
            TensorPrimitives.MultiplyAdd(loadings.Row(k), loadings.Row(k), weights, weights);
        }
        int items = 0;
        foreach (ref double weight in weights)
        {
            (items, weight) = weight > 1e-20 ? (items + 1, 1 / weight) : (items, 0);
        }
        double largest = double.MaxValue;
        for (int sweep = 0; sweep < MostSweeps && largest > SmallestAngle; sweep++)
        {
            largest = 0;
            for (int first = 0; first < loadings.Rows; first++)
            {
                for (int second = first + 1; second < loadings.Rows; second++)
                {
                    largest = Math.Max(largest, Turn(loadings.Row(first), loadings.Row(second), weights, items));
                }
            }
        }
    }

    private static double Turn(Span<double> x, Span<double> y, ReadOnlySpan<double> weights, int items)
    {
        double a = 0,
            b = 0,
            c = 0,
            d = 0;
        for (int j = 0; j < x.Length; j++)
        {
            double u = (x[j] * x[j] - y[j] * y[j]) * weights[j],
                v = 2 * x[j] * y[j] * weights[j];
            (a, b, c, d) = (a + u, b + v, c + u * u - v * v, d + 2 * u * v);
        }
        double angle = Math.Atan2(d * items - 2 * a * b, c * items - (a * a - b * b)) / 4;
        (double sin, double cos) = Math.SinCos(angle);
        for (int j = 0; j < x.Length; j++)
        {
            (x[j], y[j]) = (cos * x[j] + sin * y[j], cos * y[j] - sin * x[j]);
        }
        return Math.Abs(angle);
    }
}
