using Sim.Estimators.Fits;
using Sim.Estimators.Solutions;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>A way of estimating how a statistic departs from chi-square.</summary>
internal interface IScaling
{
    TestScaling Of(Solution solution, Workspace workspace);
}

/// <summary>The statistic on which a method's fit indices rest, and its scaling if it has one.</summary>
internal sealed record MisfitRule(ChiSquareTest Test, IScaling? Scaling = null)
{
    public static MisfitRule LikelihoodRatio { get; } = new(new LikelihoodRatioTest());

    /// <summary>Whether RMSEA takes N - 1 for the number of cases, as the statistic does.</summary>
    public bool LosesOneCase { get; init; }

    public Misfit Of(Solution solution, Workspace workspace) => solution.Shared(this, () =>
        {
            Misfit misfit = Test.MisfitOf(solution, workspace);
            bool isSaturated = misfit.Df == 0;
            return Scaling is null
                ? misfit
                : misfit with
                {
                    Scaling = isSaturated ? new(0) : Scaling.Of(solution, workspace),
                };
        });
}
