namespace Sim.Tests;

/// <summary>Failure is a result, with a reason.</summary>
public class FailureTests
{
    private static Saturated Em(Matrix data, EmRule rule)
    {
        var workspace = new Workspace();
        return SaturatedEm.Estimate(new Expectation(new PatternRows(data, new MissingPatterns(data), workspace), workspace), rule, workspace);
    }

    [Fact]
    public void EmAtItsCapIsNonconverged() => Assert.Equal(Problems.Nonconverged, Em(Given.Data(100, 4, 0.2, 1), new EmRule(Iterations: 3)).Outcome.Problems);

    [Fact]
    public void EmWithFewerCompleteCasesThanVariablesEndsSingular() => Assert.True(Em(Given.Data(20, 12, 0.2, 1), new EmRule(1e-6, 500, RawUnits: true)).Outcome.Has(Problems.Singular));

    [Fact]
    public void EmDoesNotDependOnUnitsUnlessAskedTo()
    {
        Matrix data = Given.Data(100, 4, 0.2, 1), tiny = (data.Dense() * 1e-4).Ours();
        Saturated scaled = Em(tiny, new EmRule());
        Assert.True(scaled.Outcome.IsOk);
        Expect.Near(Em(data, new EmRule()).Moments.Covariance.Dense(), (scaled.Moments.Covariance.Dense() * 1e8).Ours());
        Assert.True(Em(tiny, new EmRule(RawUnits: true)).Outcome.Has(Problems.Singular));
    }

    [Fact]
    public void AHeywoodCaseIsImproperAndKeepsItsEstimates()
    {
        var moments = new Moments(new Matrix(1, 3), Matrix.From(new[,] { { 1, 0.8, 0.8 }, { 0.8, 1, 0.5 }, { 0.8, 0.5, 1 } }));
        var likelihood = new MaximumLikelihood(Given.Model("F =~ x1 + x2 + x3"), new FitRules(), Information.Auto);
        Fit fit = likelihood.FitComplete(moments, 100, new Workspace());
        Assert.Equal(("improper", Problems.NegativeVariance), (fit.Outcome.Status, fit.Outcome.Problems));
        Expect.Near(1 - 0.8 * 0.8 / 0.5, fit.Estimates[likelihood.Terms.IndexOf("x1~~x1")].Value, 1e-6);
    }

    [Fact]
    public void AMethodThatThrowsIsAnErrorAndLeavesTheOthersAlone()
    {
        using var scratch = new Scratch();
        string with = scratch.Run(Scratch.SmallStudy.Replace("[acml,", "[mi-logreg, ml, acml,"), "with"), without = scratch.Run(Scratch.SmallStudy, "without");
        string[] rows = Scratch.Rows(with).Split('\n');
        Assert.All(rows.Where(row => row.Contains(",mi-logreg,")), row => Assert.Contains(",,,error,", row));
        Assert.Equal(Scratch.Rows(without).Split('\n'), rows.Where(row => !row.Contains(",mi-logreg,") && !row.Contains(",ml,")));
        string status = Scratch.Sim("status", with).Succeeded().Out;
        Assert.Contains("ml needs complete data", status);
        Assert.Contains("--where 'n=40;missing=0.1' --rep 1 --methods mi-logreg", status);
    }
}
