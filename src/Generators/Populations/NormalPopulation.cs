using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Generators.Populations;

/// <summary>Multivariate normal variables.</summary>
internal sealed class NormalPopulation : IPopulation
{
    private readonly Matrix root;
    private readonly Matrix deviations;

    public NormalPopulation(IReadOnlyList<string> variables, Moments moments, Place place)
    {
        (Variables, Moments, deviations) = (variables, moments, new Matrix(1, moments.Size));
        Correlations = new Matrix(moments.Size, moments.Size);
        for (int i = 0; i < moments.Size; i++)
        {
            deviations[0, i] = Math.Sqrt(moments.Covariance[i, i]);
            for (int j = 0; j < i; j++)
            {
                Correlations[i, j] = Correlations[j, i] =
                    moments.Covariance[i, j] / (deviations[0, i] * deviations[0, j]);
            }
            Correlations[i, i] = deviations[0, i] > 0 ? 1 : 0;
        }
        root = Correlations.Clone();
        if (Cholesky.FactorSemidefinite(root, 1e-10) is >= 0 and int failed)
        {
            throw place.Fault(
                $"the population is not positive definite: given the variables before it, '{variables[failed]}' has no variance left. Lower its correlations or raise its variance."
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
        Matrix values = Independent(cases, Variables.Count, random, workspace),
            standard = workspace.Matrix(cases, Variables.Count);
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
            Lanes deviation = deviations.VectorAt(0, v),
                mean = Moments.Mean.VectorAt(0, v);
            for (int i = 0; i < values.Rows; i++)
            {
                values.VectorAt(i, v) = values.VectorAt(i, v) * deviation + mean;
            }
        }
    }
}
