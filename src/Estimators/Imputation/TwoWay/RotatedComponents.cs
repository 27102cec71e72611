using System.Numerics.Tensors;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.TwoWay;

/// <summary>Principal components of the correlations, rotated by varimax with Kaiser's (1958) normalisation.</summary>
internal static class RotatedComponents
{
    private const double SmallestAngle = 1e-9;
    private const int MostSweeps = 200;

    /// <summary>An item with less variance than this is constant.</summary>
    private const double SmallestVariance = 1e-24;

    private const double SmallestCommunality = 1e-20;

    /// <summary>
    /// A row of loadings for each component, largest first, each with a positive sum. A constant item loads 0.
    /// </summary>
    public static Matrix Of(Matrix complete, int components, Workspace workspace)
    {
        Matrix loadings = workspace.Matrix(components, complete.Columns);
        using Workspace.Mark scope = workspace.Scope();
        Matrix correlations = Correlations(complete, workspace);
        Matrix rotated = workspace.Matrix(components, complete.Columns);
        Span<double> values = workspace.Doubles(components);
        LeadingEigenvectors.Find(correlations, values, rotated, workspace);
        for (int k = 0; k < components; k++)
        {
            Vectors.Scale(rotated.Vectors(k), Math.Sqrt(Math.Max(0, values[k])));
        }
        Varimax(rotated, workspace);
        double SumOfSquares(int k) => Vectors.Dot(rotated.Vectors(k), rotated.Vectors(k));
        IEnumerable<int> largestFirst = Enumerable.Range(0, components).OrderByDescending(SumOfSquares);
        foreach ((int rank, int k) in largestFirst.Index())
        {
            double sign = Vectors.Sum(rotated.Vectors(k)) < 0 ? -1 : 1;
            Vectors.AddScaled(loadings.Vectors(rank), sign, rotated.Vectors(k));
        }
        return loadings;
    }

    private static Matrix Correlations(Matrix complete, Workspace workspace)
    {
        Matrix correlations = Moments.Of(complete, workspace).Covariance;
        Span<double> perSd = workspace.Doubles(complete.Columns);
        for (int j = 0; j < perSd.Length; j++)
        {
            double variance = correlations[j, j];
            perSd[j] = variance > SmallestVariance ? 1 / Math.Sqrt(variance) : 0;
        }
        for (int j = 0; j < perSd.Length; j++)
        {
            TensorPrimitives.Multiply(correlations.Row(j), perSd, correlations.Row(j));
            Vectors.Scale(correlations.Vectors(j), perSd[j]);
        }
        return correlations;
    }

    /// <summary>
    /// Turns each pair of components by the angle that is best for that pair, until no angle is left.
    /// </summary>
    private static void Varimax(Matrix loadings, Workspace workspace)
    {
        // Kaiser's normalisation weights each item by the reciprocal of its communality.
        Span<double> weights = workspace.Doubles(loadings.Columns);
        for (int k = 0; k < loadings.Rows; k++)
        {
            TensorPrimitives.MultiplyAdd(loadings.Row(k), loadings.Row(k), weights, weights);
        }
        int items = 0;
        foreach (ref double weight in weights)
        {
            if (weight > SmallestCommunality)
            {
                weight = 1 / weight;
                items++;
            }
            else
            {
                weight = 0;
            }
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

    /// <summary>Rotates two components and returns the size of the angle, in Kaiser's letters.</summary>
    private static double Turn(Span<double> x, Span<double> y, ReadOnlySpan<double> weights, int items)
    {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int j = 0; j < x.Length; j++)
        {
            double u = (x[j] * x[j] - y[j] * y[j]) * weights[j];
            double v = 2 * x[j] * y[j] * weights[j];
            a += u;
            b += v;
            c = c + u * u - v * v;
            d += 2 * u * v;
        }
        double numerator = d * items - 2 * a * b;
        double denominator = c * items - (a * a - b * b);
        double angle = Math.Atan2(numerator, denominator) / 4;
        (double sin, double cos) = Math.SinCos(angle);
        for (int j = 0; j < x.Length; j++)
        {
            double oldX = x[j];
            double oldY = y[j];
            x[j] = cos * oldX + sin * oldY;
            y[j] = cos * oldY - sin * oldX;
        }
        return Math.Abs(angle);
    }
}
