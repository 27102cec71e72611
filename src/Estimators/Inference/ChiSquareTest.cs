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

    /// <summary>False for a statistic that has the distribution only once it is scaled.</summary>
    public bool HasPValue { get; init; } = true;

    public void AddTo(Fit fit, Solution solution, Matrix? covariance, Workspace workspace)
    {
        if (Statistic(solution, workspace) is double statistic)
        {
            reported.Set(fit, statistic, DfOf(solution), HasPValue);
        }
    }

    /// <summary>The statistic is NaN where the test does not apply.</summary>
    public Misfit MisfitOf(Solution solution, Workspace workspace)
    {
        int df = DfOf(solution);
        return new Misfit(ChiSquareTerms.Rounded(Statistic(solution, workspace) ?? double.NaN, df), df);
    }

    /// <summary>(N - 1) / N, by which Savalei and Rhemtulla (2017) scale the tests of both second stages.</summary>
    protected static double WishartFactor(Solution solution) => (solution.Cases - 1.0) / solution.Cases;

    /// <summary>Null where the test does not apply to the statistics.</summary>
    protected abstract double? Statistic(Solution solution, Workspace workspace);

    private static int DfOf(Solution solution) =>
        solution.Df - solution.Blocks.Sum(block => block.Statistics.UnknownPairs.Count);
}
