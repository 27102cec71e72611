using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Generators.Populations;

/// <summary>What a population is before it is cut into categories.</summary>
/// <param name="Thresholds">Each variable's, as standard scores; none for one that is not cut.</param>
/// <param name="Moments">With the variables that are cut as standard scores.</param>
internal sealed record Responses(double[][] Thresholds, Moments Moments)
{
    public static Responses Of(Moments uncut, double[][] thresholds)
    {
        double UnitOf(int j) => thresholds[j].Length > 0 ? Math.Sqrt(uncut.Covariance[j, j]) : 1;
        Moments moments = Moments.Zero(uncut.Size);
        for (int j = 0; j < uncut.Size; j++)
        {
            moments.Mean[0, j] = thresholds[j].Length > 0 ? 0 : uncut.Mean[0, j];
            for (int k = 0; k < uncut.Size; k++)
            {
                moments.Covariance[j, k] = uncut.Covariance[j, k] / (UnitOf(j) * UnitOf(k));
            }
        }

        return new Responses(thresholds, moments);
    }

    public bool IsCut(int variable) => Thresholds[variable].Length > 0;

    public (int Lowest, int Highest)? CategoriesOf(int variable) =>
        IsCut(variable) ? (1, Thresholds[variable].Length + 1) : null;

    /// <summary>Puts the category of each cut variable's standard score in the place of its value.</summary>
    public void Cut(Matrix standard, Matrix values)
    {
        for (int i = 0; i < values.Rows; i++)
        {
            Span<double> scores = standard.Row(i);
            Span<double> row = values.Row(i);
            for (int j = 0; j < scores.Length; j++)
            {
                int category = 1;
                foreach (double threshold in Thresholds[j])
                {
                    category += scores[j] > threshold ? 1 : 0;
                }

                row[j] = IsCut(j) ? category : row[j];
            }
        }
    }
}
