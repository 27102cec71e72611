using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Statistics;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Losses;

/// <summary>The least-squares losses of complete data whose weights need no fourth moments (Browne, 1974).</summary>
internal static class FixedWeights
{
    /// <summary>Weighted as the normal likelihood is at the sample's own covariances.</summary>
    public static ILoss Generalized(IStatistics statistics, Workspace workspace)
    {
        Moments moments = statistics.Moments;
        if (moments.HasConstant || InformationMatrix.Invert(workspace.Copy(moments.Covariance)) is not Matrix precision)
        {
            return new WeightedSquares(statistics, null, workspace) { WithoutWeight = Outcome.SingularData };
        }
        Matrix weight = SaturatedInformation.OfOneCase(precision, workspace);
        Vectors.Scale(weight, statistics.Cases - 1);
        return new WeightedSquares(statistics, weight, workspace);
    }

    /// <summary>Measured in the mean variance, so that when the search stops does not depend on the data's units.</summary>
    public static ILoss Unweighted(IStatistics statistics, Workspace workspace)
    {
        Matrix covariance = statistics.Moments.Covariance;
        if (statistics.Moments.HasConstant)
        {
            return new WeightedSquares(statistics, null, workspace) { WithoutWeight = Outcome.SingularData };
        }
        double unit = Math.Pow(Enumerable.Range(0, covariance.Rows).Average(j => covariance[j, j]), 2);
        int length = Moments.PackedLength(covariance.Rows);
        Matrix weight = workspace.Matrix(length, length);
        weight.AddToDiagonal((statistics.Cases - 1) / unit);
        return new WeightedSquares(statistics, weight, workspace) { Unit = unit };
    }
}
