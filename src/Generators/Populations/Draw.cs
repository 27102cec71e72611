using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Generators.Populations;

/// <summary>A complete sample.</summary>
/// <param name="Values">The data.</param>
/// <param name="Standard">
/// The same variables as standard scores, taken before any cutting into categories or skewing. Mechanisms look at
/// these.
/// </param>
internal readonly record struct Draw(Matrix Values, Matrix Standard)
{
    /// <summary>Values, with their standard scores by the population's moments.</summary>
    public static Draw Standardized(Matrix values, Moments population, Workspace workspace)
    {
        Matrix standard = workspace.Matrix(values.Rows, values.Columns);
        Matrix perSd = workspace.Matrix(1, values.Columns);
        for (int j = 0; j < values.Columns; j++)
        {
            double variance = population.Covariance[j, j];
            perSd[0, j] = variance > 0 ? 1 / Math.Sqrt(variance) : 0;
        }
        for (int i = 0; i < values.Rows; i++)
        {
            for (int v = 0; v < values.VectorsPerRow; v++)
            {
                Lanes deviation = values.VectorAt(i, v) - population.Mean.VectorAt(0, v);
                standard.VectorAt(i, v) = deviation * perSd.VectorAt(0, v);
            }
        }
        return new Draw(values, standard);
    }
}
