using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>Incomplete data, ready for likelihoods, with their saturated estimates.</summary>
internal sealed record SaturatedFit(Expectation Step, Saturated Estimates)
{
    public bool HasConstant => Step.Data.Summary.Variance.Contains(0);

    public static SaturatedFit Of(Matrix data, EmRule em, Workspace workspace, MissingPatterns? patterns = null)
    {
        var step = new Expectation(new PatternRows(data, patterns ?? new MissingPatterns(data), workspace), workspace);
        return new SaturatedFit(step, SaturatedEm.Estimate(step, em, workspace));
    }

    /// <summary>Moments to take starting values from: the estimates, moved away from singularity if EM failed.</summary>
    public Moments Guide(Workspace workspace)
    {
        Moments guide = Estimates.Moments with { Covariance = workspace.Copy(Estimates.Moments.Covariance) };
        for (int j = 0; !Estimates.Outcome.IsOk && j < guide.Size; j++)
        {
            guide.Covariance[j, j] *= 1.05;
        }
        return guide;
    }
}
