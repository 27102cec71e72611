using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Inference;
using Sim.Estimators.Losses;
using Sim.Estimators.Normal;
using Sim.Estimators.Sem;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Models;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Tests.Estimators.Sem;

/// <summary>The steps combine: over blocks, with each other, and with new ones.</summary>
public class StepTests
{
    private static readonly SemModel Model = Given.Model("F =~ x1 + x2 + x3 + x4 + x5");
    private static readonly SemSteps Ml = SemSteps.MaximumLikelihood(Information.Auto);

    private readonly Workspace workspace = new();

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void TheLikelihoodOverBlocksOfCasesIsThatOfAllOfThem(double missing)
    {
        Matrix data = Given.Data(300, 5, missing, 2);
        IStatistics Of(Matrix rows) => missing > 0 ? Incomplete(rows) : Complete(rows);

        Fit whole = FitBy(Ml, Of(data));
        Fit split = FitBy(Ml, Of(data.Slice(0, 100)), Of(data.Slice(100, 200)));

        ExpectSameParameters(whole, split, 1);
        Expect.Near(whole[Term.LogLikelihood].Value, split[Term.LogLikelihood].Value, 1e-8);
        Assert.Equal(whole[Term.Df].Value + Model.MomentCount, split[Term.Df].Value);
        Assert.Equal(300, split.Cases);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TwoCopiesOfABlockHalveTheVariancesAndDoubleTheTest(bool bySquares)
    {
        SemSteps steps = bySquares ? SemSteps.Gls : SemSteps.TwoStageMl;
        IStatistics block = StageOneOf(Given.Data(200, 5, 0.1, 3));

        Fit one = FitBy(steps, block);
        Fit two = FitBy(steps, block, block);

        ExpectSameParameters(one, two, Math.Sqrt(0.5));
        Expect.Near(2 * one[Term.ChiSquare].Value / (199.0 / 200), two[Term.ChiSquare].Value / (399.0 / 400), 1e-6);
    }

    [Fact]
    public void WithEfficientWeightsTheSandwichIsTheInverseInformationAndTheResidualTestIsTheMinimum()
    {
        IStatistics statistics = StageOneOf(Given.Data(200, 5, 0.1, 3));

        Fit gls = FitBy(SemSteps.Gls, statistics);
        Fit robust = FitBy(SemSteps.TwoStageMl with { Loss = WeightedSquares.Efficient }, statistics);

        ExpectSameParameters(gls, robust, 1);
        Expect.Near(gls[Term.ChiSquare].Value, robust[Term.ChiSquare].Value, 1e-8);
    }

    [Fact]
    public void ATestThatNobodyReadsIsNotComputed()
    {
        var estimator = new SemEstimator(
            Model,
            Ml,
            new FitRules(),
            new Reporting { IsRead = term => term == Term.LogLikelihood }
        );

        Fit fit = estimator.Fit([Complete(Given.Data(100, 5, 0, 1))], workspace);

        Assert.True(double.IsNaN(fit[Term.ChiSquare].Value));
        Assert.True(fit[Term.LogLikelihood].Value < 0);
    }

    /// <summary>The example of docs/architecture.md.</summary>
    [Fact]
    public void ANewCovarianceAndANewTestNeedNoOtherChange()
    {
        IStatistics statistics = Complete(Given.Data(100, 5, 0, 1));

        Fit plain = FitBy(Ml, statistics);
        Fit wishart = FitBy(new(Likelihood.Of, new WishartCovariance(), [new WishartTest()]), statistics);

        ExpectSameParameters(plain, wishart, Math.Sqrt(100.0 / 99));
        Expect.Near(0.99 * plain[Term.ChiSquare].Value, wishart[Term.ChiSquare].Value, 1e-10);
    }

    private static void ExpectSameParameters(Fit expected, Fit actual, double ratioOfErrors)
    {
        Assert.True(expected.Outcome.IsOk && actual.Outcome.IsOk);
        Expect.Each(Model.Outputs.Select(output => output.Term), term =>
        {
            Expect.Near(expected[term].Value, actual[term].Value, 1e-6, term.Text);
            Expect.Near(ratioOfErrors * expected[term].Se, actual[term].Se, 1e-6, term.Text);
        });
    }

    private static IStatistics StageOneOf(Matrix data)
    {
        var analysis = new Analysis(Model.Table.Observed, [], Model.Table, [], new FitRules());
        var sample = new Sample(analysis, new DataSet(analysis.Columns, data), null, new Workspace(), new Workspace());
        return new StageOne(analysis, new EmRule()).Of(sample);
    }

    private Fit FitBy(SemSteps steps, params IStatistics[] groups) =>
        new SemEstimator(Model, steps, new FitRules(), new Reporting()).Fit(groups, workspace);

    private SampleMoments Complete(Matrix data) => new(Moments.Of(data, workspace), data.Rows);

    private IncompleteData Incomplete(Matrix data) => new(SaturatedFit.Of(data, new EmRule(), workspace), workspace);

    private sealed class WishartCovariance : ICovariance<Solution>
    {
        public Matrix? Of(Solution solution, Workspace workspace)
        {
            if (solution.InverseInformation(Information.Expected) is not Matrix covariance)
            {
                return null;
            }
            Vectors.Scale(covariance, solution.Cases / (solution.Cases - 1.0));
            return covariance;
        }
    }

    private sealed class WishartTest : ChiSquareTest
    {
        protected override double? Statistic(Solution solution, Workspace workspace) =>
            WishartFactor(solution) * LikelihoodRatioTest.Of(solution);
    }
}
