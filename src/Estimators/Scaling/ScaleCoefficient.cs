using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Scaling;

/// <summary>Cronbach's alpha or Loevinger's H of one scale.</summary>
/// <param name="Term">Which, and of what.</param>
/// <param name="Items">The positions of the scale's items.</param>
/// <param name="Weights">Their weights. Alpha is that of the weighted sum; H ignores them.</param>
internal sealed record ScaleCoefficient(Term Term, int[] Items, double[] Weights)
{
    public bool IsAlpha { get; } = Term.Left == ScaleAnalysis.Alpha;

    public double Of(ItemCovariances covariances) => IsAlpha ? AlphaOf(covariances.Observed) : HOf(covariances);

    private double AlphaOf(Matrix covariance)
    {
        double variances = 0;
        double covariances = 0;
        for (int a = 0; a < Items.Length; a++)
        {
            variances += Weights[a] * Weights[a] * covariance[Items[a], Items[a]];
            for (int b = 0; b < a; b++)
            {
                covariances += 2 * Weights[a] * Weights[b] * covariance[Items[a], Items[b]];
            }
        }
        return Items.Length / (Items.Length - 1.0) * covariances / (variances + covariances);
    }

    private double HOf(ItemCovariances covariances)
    {
        double observed = 0;
        double largest = 0;
        for (int a = 0; a < Items.Length; a++)
        {
            for (int b = 0; b < a; b++)
            {
                observed += covariances.Observed[Items[a], Items[b]];
                largest += covariances.Largest[Items[a], Items[b]];
            }
        }
        return observed / largest;
    }
}
