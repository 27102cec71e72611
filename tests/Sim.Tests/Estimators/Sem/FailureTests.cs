using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Sem;
using Sim.Models.Data;
using Sim.Models.Syntax;
using Sim.Numerics;
using Sim.Simulation.Conditions;
using Sim.Tests.Generators.Populations;

namespace Sim.Tests.Estimators.Sem;

/// <summary>Failure is a result, with a reason.</summary>
public class FailureTests
{
    private static Saturated Em(Matrix data, EmRule rule) => SaturatedFit.Of(data, rule, new Workspace()).Estimates;

    [Fact]
    public void EmAtItsCapIsNonconverged() =>
        Assert.Equal(Problems.Nonconverged, Em(Given.Data(100, 4, 0.2, 1), new EmRule(Iterations: 3)).Outcome.Problems);

    [Fact]
    public void EmWithFewerCompleteCasesThanVariablesEndsSingular() =>
        Assert.True(
            Em(Given.Data(20, 12, 0.2, 1), new EmRule(1e-6, 500, RawUnits: true)).Outcome.Has(Problems.Singular)
        );

    [Fact]
    public void EmDoesNotDependOnUnitsUnlessAskedTo()
    {
        Matrix data = Given.Data(100, 4, 0.2, 1),
            tiny = (data.Dense() * 1e-4).Ours();
        Saturated scaled = Em(tiny, new EmRule());
        Assert.True(scaled.Outcome.IsOk);
        Expect.Near(
            Em(data, new EmRule()).Moments.Covariance.Dense(),
            (scaled.Moments.Covariance.Dense() * 1e8).Ours()
        );
        Assert.True(Em(tiny, new EmRule(RawUnits: true)).Outcome.Has(Problems.Singular));
    }

    [Fact]
    public void AHeywoodCaseIsImproperAndKeepsItsEstimates()
    {
        var moments = new Moments(
            new Matrix(1, 3),
            Matrix.From(
                new[,]
                {
                    { 1, 0.8, 0.8 },
                    { 0.8, 1, 0.5 },
                    { 0.8, 0.5, 1 },
                }
            )
        );
        var likelihood = new MaximumLikelihood(Given.Model("F =~ x1 + x2 + x3"), new FitRules(), Information.Auto);
        Fit fit = likelihood.FitComplete(moments, 100, new Workspace());
        Assert.Equal(("improper", Problems.NegativeVariance), (fit.Outcome.Status, fit.Outcome.Problems));
        Expect.Near(1 - 0.8 * 0.8 / 0.5, fit[Term.Variance("x1")].Value, 1e-6);
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, -1)]
    public void AFactorIsTurnedTogetherWithItsSlopes(bool bySum, double sign)
    {
        Moments moments = PopulationTests
            .Population("{ kind: model, unit_variances: true, model: 'F =~ 0.4*a + -0.7*b + -0.8*c; y ~ 0.5*F' }")
            .Moments;
        var likelihood = new MaximumLikelihood(
            Given.Model("F =~ NA*a + b + c; F ~~ 1*F; y ~ F"),
            new FitRules(bySum),
            Information.Auto
        );
        Fit fit = likelihood.FitComplete(moments, 500, new Workspace());
        Assert.All(fit.Estimates.Zip([0.4, -0.7, -0.8, 0.5]), pair =>
            Expect.Near(sign * pair.Second, pair.First.Value, 1e-6)
        );
    }

    [Fact]
    public void WeakSamplesDivergeOrAreOutliersOrLoseImputations()
    {
        Condition condition = Given.Condition("savalei2017-tsml", "model=1;n=200;missing=0.30;mechanism=mcar");
        Fit[] Fits(string id, int count) =>
            [
                .. Enumerable
                    .Range(1, count)
                    .Select(r => condition.Methods.Single(method => method.Id == id).Apply(condition.Draw(r), r)),
            ];
        Fit[] fits = Fits("acml", 400),
            pooled = Fits("mi-norm", 40);
        Assert.Contains(fits, fit => fit.Outcome.Reason == "a loading or slope grew without bound");
        Assert.Contains(fits, fit => fit.Outcome.Status == "outlier");
        Assert.All(fits.Where(fit => !fit.Outcome.Has(Problems.Nonconverged)), fit =>
            Assert.Equal(fit.Estimates[..11].Any(path => Math.Abs(path.Value) > 10), fit.Outcome.Status == "outlier")
        );
        Assert.Contains(pooled, fit => fit.Estimates[^1].Value is >= 3 and < 20);
        Assert.All(pooled, fit => Assert.Equal(fit.Estimates[^1].Value < 3, fit.Outcome.Status == "nonconverged"));
    }

    [Fact]
    public void AMethodThatThrowsIsAnErrorAndLeavesTheOthersAlone()
    {
        using var scratch = new Scratch();
        string with = scratch.Run(Scratch.SmallStudy.Replace("[acml,", "[mi-logreg, ml, acml,"), "with"),
            without = scratch.Run(Scratch.SmallStudy, "without");
        string[] rows = Scratch.Rows(with).Split('\n');
        Assert.All(rows.Where(row => row.Contains(",mi-logreg,")), row => Assert.Contains(",,,error,", row));
        Assert.Equal(
            Scratch.Rows(without).Split('\n'),
            rows.Where(row => !row.Contains(",mi-logreg,") && !row.Contains(",ml,"))
        );
        string status = Scratch.Sim("status", with).Succeeded().Out;
        Assert.Contains("ml needs complete data", status);
        Assert.Contains("--where 'n=40;missing=0.1' --rep 1 --methods mi-logreg", status);
    }
}
