using MathNet.Numerics.Statistics;
using Sim.Estimators.Fits;
using Sim.Models;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Tests.Estimators.Resampling;

public class IndirectIntervalTests
{
    private const string Mediation = "m ~ a*x; y ~ b*m + c*x; ab := a*b; total := c + a*b";

    private static readonly Term Indirect = Term.Named("ab");
    private static readonly DataSet Data = new(["x", "m", "y"], Given.Data(30, 3, missing: 0, seed: 4));

    /// <summary>The product of two standard normals has the density K0(|z|) / pi.</summary>
    [Fact]
    public void TheProductOfTwoStandardNormalsHasItsKnownQuantile() =>
        Expect.Near(2.18195, new NormalProduct((0, 1), (0, 1), 0).Quantile(0.975), 1e-5);

    [Theory]
    [InlineData(0.2, 1.5, 0)]
    [InlineData(-3, 0.4, 0.6)]
    [InlineData(25, -12, -0.3)]
    public void TheDistributionOfAProductIsThatOfDraws(double first, double second, double r)
    {
        Matrix z = Given.Noise(200_000, 2, 1);
        double[] draws =
        [
            .. Enumerable
                .Range(0, z.Rows)
                .Select(i => (first + 2 * z[i, 0]) * (second + r * z[i, 0] + Math.Sqrt(1 - r * r) * z[i, 1])),
        ];
        var product = new NormalProduct((first, 2), (second, 1), r);

        Expect.Near(draws.Mean(), product.Mean, 0.01 * product.Sd);
        Expect.Near(draws.StandardDeviation(), product.Sd, 0.01 * product.Sd);
        Assert.All((double[])[0.025, 0.975], share =>
        {
            double quantile = product.Quantile(share);
            Expect.Near(share, draws.Average(draw => draw <= quantile ? 1.0 : 0), 0.0012);
        });
    }

    [Fact]
    public void ProductIntervalsAreTheLimitOfMonteCarlos()
    {
        Fit exact = Given.Fit("{ kind: ols, intervals: product }", Mediation, Data);
        Estimate drawn = Given.Fit("{ kind: ols, intervals: monte-carlo, draws: 400000 }", Mediation, Data)[Indirect];
        Estimate standardized = Given.Fit("{ kind: ols, intervals: meeker }", Mediation, Data)[Indirect];
        double secondOrder = double.Hypot(drawn.Se, exact[Term.Parse("m~x")].Se * exact[Term.Parse("y~m")].Se);

        Expect.Near(drawn.Lower, exact[Indirect].Lower, 0.02 * drawn.Se);
        Expect.Near(drawn.Upper, exact[Indirect].Upper, 0.02 * drawn.Se);
        Expect.Near(
            drawn.Value + (exact[Indirect].Upper - drawn.Value) * drawn.Se / secondOrder,
            standardized.Upper,
            1e-8
        );
        Assert.True(double.IsNaN(exact[Term.Named("total")].Lower));
    }

    [Fact]
    public void TheJackknifeIsThatOfPlainRefits()
    {
        double[] refits =
        [
            .. Enumerable
                .Range(0, 30)
                .Select(left =>
                    Given
                        .Fit("ols", Mediation, new DataSet(Data.Names, Data.Values.Dense().RemoveRow(left).Ours()))[
                            Indirect
                        ]
                        .Value
                ),
        ];
        double se = refits.PopulationStandardDeviation() * Math.Sqrt(29);
        Estimate found = Given.Fit("{ kind: ml, intervals: jackknife }", Mediation, Data)[Indirect];

        Expect.Near(se, found.Se, 1e-9);
        Expect.Near(refits.Mean() - Gaussian.Critical * se, found.Lower, 1e-9);
    }

    [Theory]
    [InlineData("{ kind: ml, intervals: product }", "m ~ a*x; twice := 2*a", "the product of two parameters")]
    [InlineData("{ kind: mi-norm, intervals: jackknife }", Mediation, "random imputations")]
    public void IntervalsThatCannotBeMadeAreRefused(string method, string model, string phrase) =>
        Expect.Fault(() => Given.Fit(method, model, Data), phrase);
}
