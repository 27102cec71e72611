using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Generators.Populations;

/// <summary>
/// The exact moments of MPLT items and their class, by the trapezoid rule over the traits. It converges geometrically
/// for smooth integrands, and unlike Gauss-Hermite nodes its grid resolves steep items.
/// </summary>
internal sealed class MpltMoments
{
    private const double Step = 0.04;
    private const double Reach = 8;

    private static readonly double[] Grid =
    [
        .. Enumerable.Range(0, (int)(2 * Reach / Step) + 1).Select(k => k * Step - Reach),
    ];

    public MpltMoments(MpltItem[] items, Matrix correlations, double[] classMeans)
    {
        int size = items.Length;
        WithClass = Moments.Zero(size + 1);
        Passing = [.. items.Select(item => new double[item.Thresholds.Length])];
        Matrix mean = WithClass.Mean,
            products = WithClass.Covariance;
        double[] weights = Weights(0, 1);
        foreach ((int index, double shift) in classMeans.Index())
        {
            // The expected score at each node, then the class itself.
            Matrix expected = new(Grid.Length, size + 1),
                weighted = new(Grid.Length, size + 1);
            double[] squares = new double[size];
            for (int k = 0; k < Grid.Length; k++)
            {
                double weight = weights[k] / classMeans.Length;
                expected[k, size] = index + 1;
                for (int j = 0; j < size; j++)
                {
                    double[] chances = items[j].Chances(Grid[k] + shift);
                    double passed = 0;
                    for (int x = chances.Length - 1; x > 0; x--)
                    {
                        expected[k, j] += passed += chances[x];
                        Passing[j][x - 1] += weight * passed;
                        squares[j] += weight * chances[x] * x * x;
                    }
                }
                Vectors.AddScaled(weighted.Vectors(k), weight, expected.Vectors(k));
                Vectors.AddScaled(mean.Vectors(0), 1, weighted.Vectors(k));
            }

            // Items are independent given the traits. The class is constant here, so any correlation serves for it.
            Dictionary<double, Matrix> byCorrelation = [];
            for (int j = 0; j <= size; j++)
            {
                for (int l = 0; l <= size; l++)
                {
                    double r = Math.Max(j, l) == size ? 1 : correlations[items[j].Trait, items[l].Trait];
                    Matrix joint = byCorrelation.TryGetValue(r, out Matrix known)
                        ? known
                        : byCorrelation[r] = Joint(weighted, expected, r);
                    products[j, l] += j == l && j < size ? squares[j] : joint[j, l];
                }
            }
        }
        Products.AddTransposeProduct(-1, mean, mean, products);
    }

    /// <summary>Of the items, then of the class numbered from 1.</summary>
    public Moments WithClass { get; }

    /// <summary>For each item, the chances of a score of at least 1, 2, ...</summary>
    public double[][] Passing { get; }

    private static double[] Weights(double mean, double variance)
    {
        double[] density = [.. Grid.Select(node => Math.Exp(-(node - mean) * (node - mean) / (2 * variance)))];
        double total = density.Sum();
        return [.. density.Select(value => value / total)];
    }

    /// <summary>The mean product of expected scores on two traits that correlate r.</summary>
    private static Matrix Joint(Matrix weighted, Matrix expected, double r)
    {
        Matrix given = expected,
            joint = new(expected.Columns, expected.Columns);
        if (r < 1)
        {
            var conditional = new Matrix(Grid.Length, Grid.Length);
            for (int k = 0; k < Grid.Length; k++)
            {
                Weights(r * Grid[k], Math.Max(1 - r * r, Step * Step / 4)).CopyTo(conditional.Row(k));
            }
            Products.AddProduct(1, conditional, expected, given = new Matrix(Grid.Length, expected.Columns));
        }
        Products.AddTransposeProduct(1, weighted, given, joint);
        return joint;
    }
}
