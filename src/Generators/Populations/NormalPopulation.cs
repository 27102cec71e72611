using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Generators.Populations;

/// <summary>Multivariate normal variables.</summary>
internal sealed class NormalPopulation : IPopulation
{
    /// <summary>A variable with less than this share of its variance left depends on the earlier ones.</summary>
    private const double SmallestVarianceShare = 1e-10;

    private readonly Matrix root;
    private readonly Matrix deviations;

    public NormalPopulation(IReadOnlyList<string> variables, Moments moments, Place place)
    {
        Variables = variables;
        Moments = moments;
        deviations = new Matrix(1, moments.Size);
        Correlations = new Matrix(moments.Size, moments.Size);
        for (int i = 0; i < moments.Size; i++)
        {
            deviations[0, i] = Math.Sqrt(moments.Covariance[i, i]);
            for (int j = 0; j < i; j++)
            {
                double correlation = moments.Covariance[i, j] / (deviations[0, i] * deviations[0, j]);
                Correlations[i, j] = correlation;
                Correlations[j, i] = correlation;
            }
            Correlations[i, i] = deviations[0, i] > 0 ? 1 : 0;
        }
        root = Correlations.Clone();
        int failed = Cholesky.FactorSemidefinite(root, SmallestVarianceShare);
        if (failed >= 0)
        {
            throw place.Fault(
                "the population is not positive definite: given the variables before it, "
                    + $"'{variables[failed]}' has no variance left. Lower its correlations or raise its variance."
            );
        }
    }

    public IReadOnlyList<string> Variables { get; }

    public Moments Moments { get; }

    public IReadOnlyDictionary<Term, double>? Parameters { get; init; }

    public Matrix Correlations { get; }

    public Matrix? NormalCorrelations => Correlations;

    /// <summary>Rows of independent standard normal values.</summary>
    public static Matrix Independent(int rows, int columns, RandomStream random, Workspace workspace)
    {
        Matrix values = workspace.Matrix(rows, columns);
        for (int i = 0; i < rows; i++)
        {
            random.FillNormal(values.Row(i));
        }
        return values;
    }

    public double LargestCovariance(int first, bool firstReversed, int second, bool secondReversed) =>
        deviations[0, first] * deviations[0, second];

    public Draw Draw(int cases, RandomStream random, Workspace workspace)
    {
        Matrix values = Independent(cases, Variables.Count, random, workspace);
        Matrix standard = workspace.Matrix(cases, Variables.Count);
        Products.AddProduct(1, values, root, standard);
        standard.CopyTo(values);
        Rescale(values);
        return new Draw(values, standard);
    }

    /// <summary>Turns standard scores into values with this population's means and variances.</summary>
    public void Rescale(Matrix values)
    {
        for (int v = 0; v < values.VectorsPerRow; v++)
        {
            Lanes deviation = deviations.VectorAt(0, v);
            Lanes mean = Moments.Mean.VectorAt(0, v);
            for (int i = 0; i < values.Rows; i++)
            {
                values.VectorAt(i, v) = values.VectorAt(i, v) * deviation + mean;
            }
        }
    }
}
