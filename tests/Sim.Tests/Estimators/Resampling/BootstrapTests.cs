using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Resampling;
using Sim.Models;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Tests.Estimators.Resampling;

public class BootstrapTests
{
    private const string Mediation = "b ~ f*a; c ~ g*b + a; indirect := f*g";
    private const string Factor = "F =~ a + b + c + d + e";

    private static DataSet Data(int rows, double missing) =>
        new(["a", "b", "c", "d", "e"], Given.Data(rows, 5, missing, 3));

    /// <summary>The values are those of the package boot in R, for the draws 1, 4, 9, ... and the estimate 500.</summary>
    [Theory]
    [InlineData(0.95, false, 2.0126, 2466.5846)]
    [InlineData(0.80, false, 26.1681, 2106.3364)]
    [InlineData(0.90, true, 2.1434, 2153.9198)]
    public void LimitsAreInterpolatedAsInR(double confidence, bool correctsBias, double lower, double upper)
    {
        double[] draws = [.. Enumerable.Range(1, 50).Select(k => (double)(k * k)).Reverse()];
        (double from, double to) = Percentiles.Limits(
            draws,
            confidence,
            correctsBias ? Percentiles.Bias(draws, 500) : 0
        );

        Expect.Near(lower, from, 1e-3);
        Expect.Near(upper, to, 1e-3);
    }

    /// <summary>A starting value rules the quick path out, and changes nothing else.</summary>
    [Theory]
    [InlineData(Mediation)]
    [InlineData("b ~ f*a; c ~ a + e; d ~ b + c + 0.2*a")]
    [InlineData("d ~ f*a + b + a:b; e ~ a + b + a:b")]
    public void TheQuickPathOfRegressionsEqualsRefitting(string model)
    {
        const string Method = "{ kind: ml, intervals: bias-corrected, draws: 200 }";
        Fit quick = Given.Fit(Method, model, Data(41, 0));
        Fit plain = Given.Fit(Method, model.Replace("f*a", "start(0.3)*a + f*a"), Data(41, 0));

        Assert.NotNull(quick.Parameters.Regression);
        Assert.Null(plain.Parameters.Regression);
        Expect.Each(quick.Terms.Where(term => !double.IsNaN(quick[term].Se)), term =>
        {
            Expect.Near(plain[term].Se, quick[term].Se, 1e-6, term.Text);
            Expect.Near(plain[term].Lower, quick[term].Lower, 1e-5, term.Text);
            Expect.Near(plain[term].Upper, quick[term].Upper, 1e-5, term.Text);
        });
    }

    [Theory]
    [InlineData("b ~ a; c ~ e")]
    [InlineData("b ~ k*a; c ~ k*b")]
    [InlineData("b ~ a + 0*1")]
    [InlineData("d ~ a + b + c; a ~~ b; b ~~ c")]
    public void EquationsThatBearOnEachOtherAreRefitted(string model) =>
        Assert.False(Given.Model(model).Shape.IsSolvedByItsStart);

    /// <summary>With normal data, both estimate the same thing.</summary>
    [Theory]
    [InlineData("fiml")]
    [InlineData("tsml")]
    [InlineData("listwise")]
    [InlineData("mi-norm, imputations: 5")]
    public void TheBootstrapKeepsTheEstimatesAndFindsTheirStandardErrors(string method)
    {
        var reporting = new Reporting { Extras = Extras.Standardized };
        Fit wald = Given.Fit($"{{ kind: {method} }}", Factor, Data(600, 0.1), reporting);
        Fit resampled = Given.Fit(
            $"{{ kind: {method}, intervals: percentile, draws: 300 }}",
            Factor,
            Data(600, 0.1),
            reporting
        );

        Assert.Equal(300, resampled[Bootstrap.Draws].Value);
        Expect.Each(wald.Terms.Where(term => wald[term].Se > 0), term =>
        {
            Assert.Equal(wald[term].Value, resampled[term].Value);
            Expect.Near(1, resampled[term].Se / wald[term].Se, 0.25, term.Text);
            Assert.InRange(wald[term].Value, resampled[term].Lower, resampled[term].Upper);
        });
    }

    [Fact]
    public void TheNumberOfCoresChangesNothing()
    {
        string Output(string workers) =>
            Scratch
                .Sim(
                    "fit",
                    Scratch.Fixture("inference/incomplete.csv"),
                    "--model",
                    Scratch.Fixture("inference/free.lav"),
                    "--method",
                    "fiml,mi-pmm",
                    "--imputations",
                    "2",
                    "--intervals",
                    "percentile",
                    "--bollen-stine",
                    "--draws",
                    "110",
                    "--workers",
                    workers,
                    "--format",
                    "csv"
                )
                .Succeeded()
                .Out;

        Assert.Equal(Output("1"), Output("3"));
    }

    [Theory]
    [InlineData("ml", Mediation)]
    [InlineData("ml", "b ~ k*a; c ~ k*b")]
    [InlineData("ols", Mediation)]
    [InlineData("gls", Mediation)]
    public void DrawsWithoutASolutionAreCountedAndNamed(string method, string model)
    {
        // Only two cases give 'a' its variance.
        DataSet data = Data(30, 0);
        for (int i = 2; i < data.Rows; i++)
        {
            data.Values[i, 0] = 0.7;
        }
        Fit fit = Given.Fit($"{{ kind: {method}, intervals: percentile, draws: 1000 }}", model, data);

        Expect.Near(1000 * (1 - Math.Pow(28 / 30.0, 30)), fit[Bootstrap.Draws].Value, 40);
        Assert.Contains("of 1000 bootstrap draws gave no solution", Assert.Single(fit.Warnings));
    }

    [Theory]
    [InlineData("ml", 0)]
    [InlineData("gls", 0)]
    [InlineData("listwise", 0.1)]
    [InlineData("pairwise", 0.1)]
    [InlineData("fiml", 0.15)]
    [InlineData("acml", 0.15)]
    [InlineData("tsml", 0.15)]
    [InlineData("pim", 0.15)]
    public void TransformedDataFitTheModelAndKeepItsEstimates(string id, double missing)
    {
        var reporting = new Reporting { KeepsParameters = true };
        (IMethod method, Sample sample) = Given.Method(
            id,
            "b ~ a; S ~ b",
            Data(200, missing),
            reporting,
            "S = sum(c, d, e)"
        );
        Fit before = method.Apply(sample, RandomStream.FromSeed(1));
        Sample fitting = new NullData(method, before.Parameters.Implied, isRandom: false).From(sample);
        Fit after = method.Apply(fitting, RandomStream.FromSeed(1));

        Assert.True(before[Term.ChiSquare].Value > 10);
        Expect.Near(0, after[Term.ChiSquare].Value, 1e-4);
        Expect.Near(before[Term.Parse("S~b")].Value, after[Term.Parse("S~b")].Value, 1e-3);
    }

    /// <summary>For a linear definition the draws are normal, with the pooled variance.</summary>
    [Fact]
    public void MonteCarloIntervalsOverImputationsUseTheTotalVariance()
    {
        const string Method = "{ kind: mi-norm, intervals: monte-carlo, draws: 200000 }";
        Estimate sum = Given.Fit(Method, Mediation + "; both := f + g", Data(150, 0.3))[Term.Named("both")];

        Expect.Near(sum.Value - Gaussian.Critical * sum.Se, sum.Lower, 0.025 * sum.Se);
        Expect.Near(sum.Value + Gaussian.Critical * sum.Se, sum.Upper, 0.025 * sum.Se);
    }
}
