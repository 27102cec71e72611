using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Ordinal;
using Sim.Estimators.Statistics;
using Sim.Numerics;

namespace Sim.Estimators.Losses;

/// <summary>The least-squares losses of ordered variables (Muthén, du Toit and Spisic, 1997). Constants get no weight.</summary>
internal static class ResponseWeights
{
    /// <summary>Each statistic is weighted by the inverse of its sampling variance.</summary>
    public static ILoss Diagonal(IStatistics statistics, Workspace workspace) =>
        OfDiagonal((ResponseMoments)statistics, k => 1 / statistics.SamplingCovariance!.Omega[k, k], workspace);

    public static ILoss Unweighted(IStatistics statistics, Workspace workspace) =>
        OfDiagonal((ResponseMoments)statistics, _ => statistics.Cases - 1, workspace);

    /// <summary>Weighted by the inverse of the whole sampling covariance.</summary>
    public static ILoss Full(IStatistics statistics, Workspace workspace)
    {
        if (statistics.SamplingCovariance is not SamplingCovariance sampling)
        {
            return Failed(statistics, statistics.Outcome, workspace);
        }
        int[] constants = [.. ((ResponseMoments)statistics).Constants];
        int count = sampling.Omega.Rows - constants.Length;
        Matrix regular = workspace.Copy(sampling.Omega);
        Array.ForEach(constants, k => regular[k, k] = 1);
        if (statistics.Cases <= count || InformationMatrix.InvertLarge(regular, workspace) is not Matrix weight)
        {
            string reason =
                $"the weight matrix is singular: it needs many more cases than the {count} statistics; use wlsmv";
            return Failed(statistics, new Outcome(Problems.Singular, reason), workspace);
        }
        Array.ForEach(constants, k => weight[k, k] = 0);
        return new WeightedSquares(statistics, weight, workspace);
    }

    private static ILoss OfDiagonal(ResponseMoments statistics, Func<int, double> weightOf, Workspace workspace)
    {
        if (statistics.Outcome.Has(Problems.Singular))
        {
            return Failed(statistics, statistics.Outcome, workspace);
        }
        Matrix weights = workspace.Matrix(1, statistics.PackedLength);
        foreach (int k in Enumerable.Range(0, weights.Columns).Except(statistics.Constants))
        {
            weights[0, k] = weightOf(k);
        }
        return new DiagonalSquares(statistics, weights, workspace);
    }

    private static WeightedSquares Failed(IStatistics statistics, Outcome outcome, Workspace workspace) =>
        new(statistics, null, workspace) { WithoutWeight = outcome };
}
