using MathNet.Numerics.RootFinding;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Generators.Populations;

/// <summary>
/// Given means, covariances, skewness and excess kurtosis, by Vale and Maurelli (1983): each variable is a cubic of a
/// normal one (Fleishman, 1978), and the normal ones correlate so that the cubics have the wanted correlations.
/// </summary>
internal sealed class NonnormalPopulation : IPopulation
{
    private readonly NormalPopulation target;
    private readonly NormalPopulation underlying;

    /// <summary>Rows b, c and d of -c + b z + c z^2 + d z^3.</summary>
    private readonly Matrix cubics;

    public NonnormalPopulation(NormalPopulation target, double[] skewness, double[] kurtosis, Place place)
    {
        int size = target.Variables.Count;
        (this.target, cubics) = (target, new Matrix(3, size));
        Moments normal = Moments.Zero(size);
        for (int j = 0; j < size; j++)
        {
            (cubics[0, j], cubics[1, j], cubics[2, j]) = Fleishman(skewness[j], kurtosis[j])
                ?? throw place.Fault(
                    $"no cubic of a normal variable gives '{Variables[j]}' skewness {Numbers.Exact(skewness[j])} with excess kurtosis {Numbers.Exact(kurtosis[j])}. The kurtosis must be at least about 1.6 skewness^2 - 1.15, and below 100."
                );
            normal.Covariance[j, j] = 1;
            for (int k = 0; k < j; k++)
            {
                normal.Covariance[j, k] = normal.Covariance[k, j] = Intermediate(j, k)
                    ?? throw place.Fault(
                        $"with these shapes, '{Variables[j]}' and '{Variables[k]}' cannot correlate {Numbers.Brief(target.Correlations[j, k])}. Lower the correlation, or make the shapes more alike."
                    );
            }
        }
        underlying = new NormalPopulation(Variables, normal, place);
    }

    public IReadOnlyList<string> Variables => target.Variables;

    public Moments Moments => target.Moments;

    public Matrix? NormalCorrelations => underlying.Correlations;

    /// <summary>Follows the solution from the normal distribution to the wanted shape, so it is the one nearest to normal.</summary>
    public static (double B, double C, double D)? Fleishman(double skewness, double kurtosis)
    {
        const int steps = 20;
        double[] root = [1, 0, 0];
        for (int step = 1; step <= steps; step++)
        {
            // The kurtosis leads, which keeps the path inside the attainable region.
            double share = (double)step / steps;
            double[] Gaps(double[] x)
            {
                (double b, double c, double d) = (x[0], x[1], x[2]);
                return
                [
                    b * b + 6 * b * d + 2 * c * c + 15 * d * d - 1,
                    2 * c * (b * b + 24 * b * d + 105 * d * d + 2) - share * skewness,
                    24
                        * (
                            b * d
                            + c * c * (1 + b * b + 28 * b * d)
                            + d * d * (12 + 48 * b * d + 141 * c * c + 225 * d * d)
                        )
                        - share * kurtosis,
                ];
            }
            if (Gaps(root).Max(Math.Abs) > 1e-12 && !Broyden.TryFindRoot(Gaps, root, 1e-12, 200, out root))
            {
                return null;
            }
        }
        return (root[0], root[1], root[2]);
    }

    public Draw Draw(int cases, RandomStream random, Workspace workspace)
    {
        Draw draw = underlying.Draw(cases, random, workspace);
        for (int i = 0; i < cases; i++)
        {
            for (int v = 0; v < cubics.VectorsPerRow; v++)
            {
                Lanes z = draw.Standard.VectorAt(i, v);
                draw.Values.VectorAt(i, v) =
                    ((cubics.VectorAt(2, v) * z + cubics.VectorAt(1, v)) * z + cubics.VectorAt(0, v)) * z
                    - cubics.VectorAt(1, v);
            }
        }
        target.Rescale(draw.Values);
        return draw;
    }

    private double? Intermediate(int j, int k)
    {
        double linear = (cubics[0, j] + 3 * cubics[2, j]) * (cubics[0, k] + 3 * cubics[2, k]),
            square = 2 * cubics[1, j] * cubics[1, k],
            cube = 6 * cubics[2, j] * cubics[2, k];
        double wanted = target.Correlations[j, k];
        double Gap(double r) => ((cube * r + square) * r + linear) * r - wanted;
        return wanted == 0 ? 0
            : Brent.TryFindRoot(Gap, wanted > 0 ? 0 : -1, wanted > 0 ? 1 : 0, 1e-14, 200, out double root) ? root
            : null;
    }
}
