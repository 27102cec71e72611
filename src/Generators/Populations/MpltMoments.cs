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
        double[] weights = [.. Weights(0, 1).Select(weight => weight / classMeans.Length)];
        foreach ((int index, double classMean) in classMeans.Index())
        {
            AddClass(items, correlations, weights, index + 1, classMean);
        }
        Products.AddTransposeProduct(-1, WithClass.Mean, WithClass.Mean, WithClass.Covariance);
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
        Matrix given = expected;
        Matrix joint = new(expected.Columns, expected.Columns);
        if (r < 1)
        {
            var conditional = new Matrix(Grid.Length, Grid.Length);
            for (int k = 0; k < Grid.Length; k++)
            {
                double variance = Math.Max(1 - r * r, Step * Step / 4);
                Weights(r * Grid[k], variance).CopyTo(conditional.Row(k));
            }
            given = new Matrix(Grid.Length, expected.Columns);
            Products.AddProduct(1, conditional, expected, given);
        }
        Products.AddTransposeProduct(1, weighted, given, joint);
        return joint;
    }

    /// <summary>Adds one class's share of the means, the mean products and the chances of passing.</summary>
    private void AddClass(MpltItem[] items, Matrix correlations, double[] weights, int number, double classMean)
    {
        int size = items.Length;

        // The expected score at each node, then the class itself.
        var expected = new Matrix(Grid.Length, size + 1);
        var weighted = new Matrix(Grid.Length, size + 1);
        var squares = new double[size];
        for (int k = 0; k < Grid.Length; k++)
        {
            double weight = weights[k];
            expected[k, size] = number;
            for (int j = 0; j < size; j++)
            {
                double[] chances = items[j].Chances(Grid[k] + classMean);
                double passed = 0;
                for (int x = chances.Length - 1; x > 0; x--)
                {
                    passed += chances[x];
                    expected[k, j] += passed;
                    Passing[j][x - 1] += weight * passed;
                    squares[j] += weight * chances[x] * x * x;
                }
            }
            Vectors.AddScaled(weighted.Vectors(k), weight, expected.Vectors(k));
            Vectors.AddScaled(WithClass.Mean.Vectors(0), 1, weighted.Vectors(k));
        }
        AddProducts(items, correlations, weighted, expected, squares);
    }

    /// <summary>
    /// Items are independent given the traits. The class is constant here, so any correlation serves for it.
    /// </summary>
    private void AddProducts(MpltItem[] items, Matrix correlations, Matrix weighted, Matrix expected, double[] squares)
    {
        int size = items.Length;
        Dictionary<double, Matrix> byCorrelation = [];
        for (int j = 0; j <= size; j++)
        {
            for (int l = 0; l <= size; l++)
            {
                bool involvesClass = j == size || l == size;
                double r = involvesClass ? 1 : correlations[items[j].Trait, items[l].Trait];
                if (!byCorrelation.TryGetValue(r, out Matrix joint))
                {
                    joint = Joint(weighted, expected, r);
                    byCorrelation[r] = joint;
                }
                bool isSquareOfItem = j == l && !involvesClass;
                WithClass.Covariance[j, l] += isSquareOfItem ? squares[j] : joint[j, l];
            }
        }
    }
}
