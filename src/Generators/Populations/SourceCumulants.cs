using Sim.Generators.Marginals;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Sim.Generators.Populations;

/// <summary>
/// The third and fourth cumulants of weighted sums of a model's residuals. Those of independent residuals add up.
/// </summary>
/// <param name="effects">A row of weights for each variable.</param>
/// <param name="residuals">The residuals' covariances, which may still be changed.</param>
/// <param name="marginals">Their distributions.</param>
internal sealed class SourceCumulants(Dense effects, Dense residuals, IReadOnlyList<Marginal> marginals)
{
    private const double Negligible = 1e-12;

    /// <summary>Each residual that is not normal, first among all that it is tied to by covariances.</summary>
    private readonly int[][] blocks =
    [
        .. Enumerable
            .Range(0, marginals.Count)
            .Where(i => marginals[i] != Marginal.Normal)
            .Select(i => TiedTo(i, residuals)),
    ];

    public bool IsNormal(int variable) => blocks.All(block => !DependsOn(variable, block[0]));

    /// <summary>
    /// Of three or four variables. NaN where all depend on residuals that are correlated and not normal.
    /// </summary>
    public double Of(params int[] variables)
    {
        double sum = 0;
        foreach (int[] block in blocks.Where(block => variables.All(v => block.Any(source => DependsOn(v, source)))))
        {
            if (block is not [int source])
            {
                return double.NaN;
            }

            double sd = Math.Sqrt(Math.Max(0, residuals[source, source]));
            Shape shape = marginals[source].Shape;
            sum += variables.Aggregate(variables.Length == 3 ? shape.Skewness : shape.Kurtosis, (product, variable) =>
                product * effects[variable, source] * sd
            );
        }

        return sum;
    }

    private static int[] TiedTo(int source, Dense residuals)
    {
        List<int> tied = [source];
        for (int k = 0; k < tied.Count; k++)
        {
            tied.AddRange([
                .. Enumerable.Range(0, residuals.RowCount).Where(other => residuals[tied[k], other] != 0).Except(tied),
            ]);
        }

        return [.. tied];
    }

    private bool DependsOn(int variable, int source) => Math.Abs(effects[variable, source]) > Negligible;
}
