using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Solutions;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>
/// A model that all moments identify may not be identified by those that the data give. The information cannot be
/// trusted to show it, since a search stops a little short of the ridge. The rank of the derivatives does.
/// </summary>
internal static class IdentificationInData
{
    private const double RankTolerance = 1e-11;

    /// <summary>The same attempt, or a failure if its solution rests on a covariance that is unknown.</summary>
    public static Attempt<Solution> Checked(Attempt<Solution> attempt, Workspace workspace)
    {
        if (attempt.Solution is not Solution solution)
        {
            return attempt;
        }
        foreach (LossBlock block in solution.Blocks)
        {
            if (block.Statistics.UnknownPairs.Count > 0 && !HasFullRank(solution, workspace))
            {
                Outcome unknown = block.Statistics.UnknownPairs[0].AsOutcome(block.Implied.Model.Variables);
                return new(
                    null,
                    unknown with
                    {
                        Reason = $"the model is not identified in these data: {unknown.Reason}",
                    }
                );
            }
        }
        return attempt;
    }

    private static bool HasFullRank(Solution solution, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix gram = workspace.Matrix(solution.Model.FreeCount, solution.Model.FreeCount);
        foreach (LossBlock block in solution.Blocks)
        {
            Matrix delta = workspace.Copy(block.Derivatives.Jacobian());
            Span<double> weights = workspace.Doubles(delta.Rows);
            WeightsOf(block, workspace).Pack(weights);
            for (int row = 0; row < delta.Rows; row++)
            {
                Vectors.Scale(delta.Vectors(row), weights[row]);
            }
            Products.AddCrossProduct(1, delta, gram);
        }
        return Cholesky.FactorSemidefinite(gram, RankTolerance) < 0;
    }

    /// <summary>They put each known moment in standard units, and are 0 for the others.</summary>
    private static Moments WeightsOf(LossBlock block, Workspace workspace)
    {
        Matrix implied = block.Implied.Observed.Covariance;
        Moments weights = Moments.Zero(implied.Rows, workspace);
        for (int j = 0; j < implied.Rows; j++)
        {
            weights.Mean[0, j] = 1 / Math.Sqrt(implied[j, j]);
        }
        Products.AddCrossProduct(1, weights.Mean, weights.Covariance);
        foreach (UnknownPair pair in block.Statistics.UnknownPairs)
        {
            weights.Covariance.SetSymmetric(pair.First, pair.Second, 0);
        }
        return weights;
    }
}
