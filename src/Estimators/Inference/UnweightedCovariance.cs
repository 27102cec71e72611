using Sim.Estimators.Normal;
using Sim.Estimators.Solutions;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>
/// lavaan's standard errors for ULS: the inverse of (N - 1) Delta'Delta. They treat the moments as uncorrelated, each
/// with variance 1 / (N - 1).
/// </summary>
internal sealed class UnweightedCovariance : ICovariance<Solution>
{
    public Matrix? Of(Solution solution, Workspace workspace)
    {
        if (solution.InverseInformation(Information.Expected) is not Matrix covariance)
        {
            return null;
        }
        Vectors.Scale(covariance, 1 / solution.Unit);
        return covariance;
    }
}
