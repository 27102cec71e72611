using Sim.Models.Data;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Generators.Populations;

/// <summary>A complete sample.</summary>
/// <param name="Values">The data.</param>
/// <param name="Standard">
/// The same variables as standard scores, taken before any cutting into categories or skewing. Mechanisms look at these.
/// </param>
internal readonly record struct Draw(Matrix Values, Matrix Standard)
{
    /// <summary>Values, with their standard scores by the population's moments.</summary>
    public static Draw Standardized(Matrix values, Moments population, Workspace workspace)
    {
        Matrix standard = workspace.Matrix(values.Rows, values.Columns),
            perSd = workspace.Matrix(1, values.Columns);
        for (int j = 0; j < values.Columns; j++)
        {
            perSd[0, j] = population.Covariance[j, j] > 0 ? 1 / Math.Sqrt(population.Covariance[j, j]) : 0;
        }
        for (int i = 0; i < values.Rows; i++)
        {
            for (int v = 0; v < values.VectorsPerRow; v++)
            {
                standard.VectorAt(i, v) =
                    (values.VectorAt(i, v) - population.Mean.VectorAt(0, v)) * perSd.VectorAt(0, v);
            }
        }
        return new Draw(values, standard);
    }
}

/// <summary>A distribution of complete data, with the exact values that estimates are judged against.</summary>
internal interface IPopulation
{
    IReadOnlyList<string> Variables { get; }

    Moments Moments { get; }

    /// <summary>The parameters, by canonical term, of a population that is a model of its variables as they are observed.</summary>
    IReadOnlyDictionary<Term, double>? Parameters => null;

    /// <summary>The correlations of the standard scores, where those are jointly normal.</summary>
    Matrix? NormalCorrelations => null;

    /// <summary>The largest covariance that the marginal distributions of two variables, either perhaps reversed, allow; NaN where it is not known.</summary>
    double LargestCovariance(int first, bool firstReversed, int second, bool secondReversed) => double.NaN;

    Draw Draw(int cases, RandomStream random, Workspace workspace);
}
