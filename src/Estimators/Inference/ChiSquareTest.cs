using Sim.Estimators.Fits;
using Sim.Estimators.Solutions;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>A test of fit on the model's degrees of freedom, less the moments that the data do not give.</summary>
/// <param name="terms">What it is reported as, if it stands beside another test.</param>
internal abstract class ChiSquareTest(ChiSquareTerms? terms = null) : IDerivedTerms<Solution>
{
    private readonly ChiSquareTerms reported = terms ?? ChiSquareTerms.Plain;

    public IReadOnlyList<Term> Terms => reported.All;

    public void AddTo(Fit fit, Solution solution, Workspace workspace)
    {
        if (Statistic(solution, workspace) is double statistic)
        {
            int unknown = solution.Blocks.Sum(block => block.Statistics.UnknownPairs.Count);
            reported.Set(fit, statistic, solution.Df - unknown);
        }
    }

    /// <summary>(N - 1) / N, by which Savalei and Rhemtulla (2017) scale the tests of both second stages.</summary>
    protected static double WishartFactor(Solution solution) => (solution.Cases - 1.0) / solution.Cases;

    /// <summary>Null where the test does not apply to the statistics.</summary>
    protected abstract double? Statistic(Solution solution, Workspace workspace);
}
