using MathNet.Numerics.RootFinding;
using Sim.Generators.Marginals;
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
    private const double CorrelationTolerance = 1e-14;
    private const int MostIterations = 200;

    private readonly NormalPopulation target;
    private readonly NormalPopulation underlying;

    /// <summary>Rows b, c and d of -c + b z + c z^2 + d z^3.</summary>
    private readonly Matrix cubics;

    public NonnormalPopulation(NormalPopulation target, double[] skewness, double[] kurtosis, Place place)
    {
        int size = target.Variables.Count;
        this.target = target;
        cubics = new Matrix(3, size);
        Moments normal = Moments.Zero(size);
        for (int j = 0; j < size; j++)
        {
            if (Fleishman.Cubic(skewness[j], kurtosis[j]) is not (double b, double c, double d))
            {
                throw place.Fault(
                    $"no cubic of a normal variable gives '{Variables[j]}' skewness "
                        + $"{Numbers.Exact(skewness[j])} with excess kurtosis {Numbers.Exact(kurtosis[j])}. "
                        + "The kurtosis must be at least about 1.6 skewness^2 - 1.15, and below 100."
                );
            }
            cubics[0, j] = b;
            cubics[1, j] = c;
            cubics[2, j] = d;
            normal.Covariance[j, j] = 1;
            for (int k = 0; k < j; k++)
            {
                if (IntermediateCorrelation(j, k) is not double correlation)
                {
                    throw CopulaPopulation.OutOfReach(target, j, k, place);
                }
                normal.Covariance[j, k] = correlation;
                normal.Covariance[k, j] = correlation;
            }
        }
        underlying = new NormalPopulation(Variables, normal, place);
    }

    public IReadOnlyList<string> Variables => target.Variables;

    public Moments Moments => target.Moments;

    public Matrix? NormalCorrelations => underlying.Correlations;

    public bool IsReshaped(int variable) => cubics[1, variable] != 0 || cubics[2, variable] != 0;

    public Draw Draw(int cases, RandomStream random, Workspace workspace)
    {
        Draw draw = underlying.Draw(cases, random, workspace);
        for (int i = 0; i < cases; i++)
        {
            for (int v = 0; v < cubics.VectorsPerRow; v++)
            {
                Lanes z = draw.Standard.VectorAt(i, v);
                Lanes b = cubics.VectorAt(0, v);
                Lanes c = cubics.VectorAt(1, v);
                Lanes d = cubics.VectorAt(2, v);
                draw.Values.VectorAt(i, v) = ((d * z + c) * z + b) * z - c;
            }
        }
        target.Rescale(draw.Values);
        return draw;
    }

    /// <summary>
    /// The correlation of two normal variables that gives their cubics the wanted one; null if none does.
    /// </summary>
    private double? IntermediateCorrelation(int j, int k)
    {
        double linear = (cubics[0, j] + 3 * cubics[2, j]) * (cubics[0, k] + 3 * cubics[2, k]);
        double square = 2 * cubics[1, j] * cubics[1, k];
        double cube = 6 * cubics[2, j] * cubics[2, k];
        double wanted = target.Correlations[j, k];
        if (wanted == 0)
        {
            return 0;
        }
        double Gap(double r) => ((cube * r + square) * r + linear) * r - wanted;
        double lower = wanted > 0 ? 0 : -1;
        double upper = lower + 1;
        bool isFound = Brent.TryFindRoot(Gap, lower, upper, CorrelationTolerance, MostIterations, out double root);
        return isFound ? root : null;
    }
}
