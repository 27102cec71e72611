using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Sem;
using Sim.Estimators.Statistics;
using Sim.Generators.Populations;
using Sim.Models.Data;
using Sim.Models.Syntax;
using Sim.Numerics;
using Sim.Simulation.Conditions;

namespace Sim.Tests.Estimators.Sem;

/// <summary>Failure is a result, with a reason.</summary>
public class FailureTests
{
    [Fact]
    public void AHeywoodCaseIsImproperAndKeepsItsEstimates()
    {
        Matrix covariance = Matrix.From(
            new[,]
            {
                { 1, 0.8, 0.8 },
                { 0.8, 1, 0.5 },
                { 0.8, 0.5, 1 },
            }
        );
        Fit fit = FitTo(new Moments(new Matrix(1, 3), covariance), "F =~ x1 + x2 + x3", new FitRules());
        Assert.Equal(("improper", Problems.NegativeVariance), (fit.Outcome.Status, fit.Outcome.Problems));
        Expect.Near(1 - 0.8 * 0.8 / 0.5, fit[Term.Variance("x1")].Value, 1e-6);
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, -1)]
    public void AFactorIsTurnedTogetherWithItsSlopes(bool bySum, double sign)
    {
        Moments moments = new PopulationModel(Given.Text("F =~ 0.4*a + -0.7*b + -0.8*c; y ~ 0.5*F"), true).Moments;
        Fit fit = FitTo(moments, "F =~ NA*a + b + c; F ~~ 1*F; y ~ F", new FitRules(bySum));
        Expect.Each(fit.Estimates.Zip([0.4, -0.7, -0.8, 0.5]), pair =>
            Expect.Near(sign * pair.Second, pair.First.Value, 1e-6)
        );
    }

    [Fact]
    public void WeakSamplesDivergeOrAreOutliersOrLoseImputations()
    {
        Condition condition = Given.Condition("savalei2017-tsml", "model=1;n=200;missing=0.30;mechanism=mcar");
        Fit[] Fits(string id, int count)
        {
            BoundMethod method = condition.Methods.Single(each => each.Id == id);
            return [.. Enumerable.Range(1, count).Select(r => method.Apply(condition.Draw(r), r))];
        }
        static bool HasLargePath(Fit fit) => fit.Estimates[..11].Any(path => Math.Abs(path.Value) > 10);

        Fit[] fits = Fits("acml", 400);
        Assert.Contains(fits, fit => fit.Outcome.Reason == "a loading or slope grew without bound");
        Assert.Contains(fits, fit => fit.Outcome.Status == "outlier");
        Assert.All(fits.Where(fit => !fit.Outcome.Has(Problems.Nonconverged)), fit =>
            Assert.Equal(HasLargePath(fit), fit.Outcome.Status == "outlier")
        );

        Fit[] pooled = Fits("mi-norm", 40);
        Assert.Contains(pooled, fit => fit[Term.Imputations].Value is >= 3 and < 20);
        Assert.All(pooled, fit => Assert.Equal(fit[Term.Imputations].Value < 3, fit.Outcome.Status == "nonconverged"));
    }

    [Fact]
    public void AMethodThatThrowsIsAnErrorAndLeavesTheOthersAlone()
    {
        using var scratch = new Scratch();
        string with = scratch.Run(Scratch.SmallStudy.Replace("[acml,", "[mi-logreg, ml, acml,"), "with");
        string without = scratch.Run(Scratch.SmallStudy, "without");
        string[] rows = Scratch.Rows(with).Split('\n');
        string[] ofLogistic = [.. rows.Where(row => row.Contains(",mi-logreg,"))];
        Assert.NotEmpty(ofLogistic);
        Assert.All(ofLogistic, row => Assert.Contains(",,,error,", row));
        Assert.Contains(rows, row => row.Contains(",tsml,") && row.Contains(",ok,"));
        Assert.Equal(
            Scratch.Rows(without).Split('\n'),
            rows.Where(row => !row.Contains(",mi-logreg,") && !row.Contains(",ml,"))
        );
        string status = Scratch.Sim("status", with).Succeeded().Out;
        Assert.Contains("ml needs complete data", status);
        Assert.Contains("--where \"n=40;missing=0.1\" --rep 1 --methods mi-logreg", status);
    }

    private static Fit FitTo(Moments moments, string model, FitRules rules)
    {
        var estimator = new SemEstimator(
            Given.Model(model),
            SemSteps.MaximumLikelihood(Information.Auto),
            rules,
            new Reporting()
        );
        return estimator.Fit([new SampleMoments(moments, 500)], new Workspace());
    }
}
