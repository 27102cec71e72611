using MathNet.Numerics.Statistics;
using Sim.Generators.Marginals;
using Sim.Generators.Populations;
using Sim.Models.Syntax;
using Sim.Numerics;
using Sim.Simulation.Conditions;
using Sim.Simulation.Kinds;
using Sim.Simulation.Measures;
using Sim.Simulation.Yaml;

namespace Sim.Tests.Generators.Populations;

/// <summary>Each generator against its population, and each true value against its specification.</summary>
public class PopulationTests
{
    internal static IPopulation Population(string yaml)
    {
        (var kind, Section options) = Kind.Open(YamlReader.Parse(Given.Text(yaml)), PopulationKinds.All, "population");
        return kind.Build(options, (0, 1));
    }

    /// <summary>Every mean and covariance of a large sample, within 4.5 of its own standard errors.</summary>
    internal static Matrix DrawsFollowTheMoments(IPopulation population, int cases = 60_000)
    {
        Matrix data = population.Draw(cases, RandomStream.FromSeed(1), new Workspace()).Values;
        void Check(double expected, Func<int, double> value, string what)
        {
            Spread spread = default;
            for (int i = 0; i < cases; i++)
            {
                spread += Spread.Of(value(i));
            }
            Expect.Near(expected, spread.Mean, 4.5 * spread.MeanError, what);
        }
        (Matrix mean, Matrix covariance) = population.Moments;
        for (int a = 0; a < data.Columns; a++)
        {
            Check(mean[0, a], i => data[i, a], population.Variables[a]);
            for (int b = 0; b <= a; b++)
            {
                Check(
                    covariance[a, b],
                    i => (data[i, a] - mean[0, a]) * (data[i, b] - mean[0, b]),
                    $"{population.Variables[a]} with {population.Variables[b]}"
                );
            }
        }
        return data;
    }

    [Theory]
    [InlineData("")]
    [InlineData("thresholds: [-1.2, 0.3, 0.5]")]
    public void NormalAndOrdinalItemsFollowTheirMoments(string more) =>
        DrawsFollowTheMoments(
            Population(
                $$"""
                kind: normal
                variables: x1..x3, y1..y2
                correlations: [{ within: x1..x3, r: 0.9 }, { between: [x1..x3, y1], r: -0.4 }]
                means: { x2..x3: 5 }
                variances: [1, 4, 1, 0.25, 1]
                {{more}}
                """
            )
        );

    [Theory]
    [InlineData(2, 0.397291, 0.344204, 0.383817, 0.150677)]
    [InlineData(4, 0.365947, 0.312205, 0.352207, 0.158513)]
    [InlineData(6, 0.668172, 0.588132, 0.647459, 0.082957)]
    [InlineData(8, 0.650572, 0.561889, 0.627640, 0.087357)]
    public void TheRegressionStudyHasItsSpecifiedSlopes(
        int model,
        double continuous,
        double binary,
        double ordinal,
        double intercept
    )
    {
        TrueValues Of(string items) => Given.Condition("chen2020", $"model={model};items={items}").Truth.Value;
        Expect.Near(continuous, Of("continuous")[Term.Parse("Y~X")], 1e-6);
        Expect.Near(binary, Of("binary")[Term.Parse("Y~X")], 1e-6);
        Expect.Near(ordinal, Of("ordinal4")[Term.Parse("Y~X")], 1e-6);
        Expect.Near(intercept, Of("continuous")[Term.Parse("Y~1")], 1e-6);
        Expect.Near((1 - ordinal) * 2.5, Of("ordinal4")[Term.Parse("Y~1")], 1e-5);
    }

    [Fact]
    public void APopulationThatIsNotPositiveDefiniteNamesTheVariable() =>
        Expect.Fault(
            () => Population("{ kind: normal, variables: x1..x4, correlations: [{ within: x1..x4, r: -0.6 }] }"),
            "not positive definite",
            "'x3'"
        );

    [Fact]
    public void AModelPopulationSolvesItsResidualVariances()
    {
        IPopulation population = Population(
            "{ kind: model, unit_variances: true, model: 'S =~ 0.8*F + 0.6*G; F =~ 0.5*a + 0.7*b; G =~ 0.9*c; "
                + "d ~ 0.3*F + 0.4*G + 2*1; a ~~ 0.1*c; b ~~ 2*b' }"
        );
        Matrix covariance = population.Moments.Covariance;
        Assert.Equal(["a", "b", "c", "d"], population.Variables);
        Assert.All(Enumerable.Range(0, 4), j => Expect.Near(j == 1 ? 2.49 : 1, covariance[j, j], 1e-12));
        Expect.Near(0.5 * 0.48 * 0.9 + 0.1, covariance[0, 2], 1e-12);
        DrawsFollowTheMoments(population);
    }

    [Theory]
    [InlineData("F =~ a + 0.5*b", "no value for 'F=~a'")]
    [InlineData("F =~ 1.1*a + 0.5*b", "'a' cannot have variance 1")]
    [InlineData("F =~ 0.5*a; G =~ 0.5*b; F ~~ 1.2*G", "not positive definite: the variance of 'G'")]
    [InlineData("a ~ 1*b; b ~ 1*a", "loop")]
    public void ABadModelPopulationNamesItsFault(string model, string phrase) =>
        Expect.Fault(() => Population($"{{ kind: model, unit_variances: true, model: '{model}' }}"), phrase);

    [Fact]
    public void AVarianceLeftOutIsNotAssumed() =>
        Expect.Fault(() => Population("{ kind: model, model: 'y ~ 0.5*x; x ~~ 1*x' }"), "no value for 'y~~y'");

    [Theory]
    [InlineData(1, new[] { 0.72, 0.84, 0.96 }, new[] { 3.4216, 3.2344, 3.0184 }, 3.94)]
    [InlineData(2, new[] { 1.26, 1.47, 1.68 }, new[] { 4.3324, 3.7591, 3.0976 }, 5.92)]
    public void TheParcelStudyHasItsSpecifiedTrueValues(
        int model,
        double[] loadings,
        double[] residuals,
        double variance
    )
    {
        TrueValues truth = Given.Condition("savalei2017-tsml", $"model={model}").Truth.Value;
        for (int parcel = 1; parcel <= 9; parcel++)
        {
            (int factor, int position) = Math.DivRem(parcel - 1, 3);
            Term loading = Term.Parse($"F{factor + 1}=~p{parcel}");
            Expect.Near(loadings[position], truth[loading], 1e-8);
            Expect.Near(loadings[position] / Math.Sqrt(variance), truth.Standardized[loading], 1e-8);
            Expect.Near(residuals[position], truth[Term.Parse($"p{parcel}~~p{parcel}")], 1e-8);
            Assert.Equal(0, truth[Term.Parse($"p{parcel}~1")]);
        }
        Assert.All(["F2~F1", "F3~F2"], slope => Expect.Near(0.6, truth[Term.Parse(slope)], 1e-8));
    }

    [Fact]
    public void MpltItemsAndTheirClassFollowTheirMoments() =>
        DrawsFollowTheMoments(
            Population(
                """
                kind: mplt
                traits: { A: a1..a5, B: b1..b4, C: c1 }
                correlations: [{ within: [A, B], r: 0.6 }, { within: [B, C], r: -0.3 }]
                slopes: { a1..a2: 2, b1: 0.5, b2: -1 }
                locations: { a1: 2, b3..b4: -1 }
                steps: [-0.5, 0, 0.7]
                class_means: [-1, 0, 0.5]
                class_variable: G
                """
            )
        );

    [Theory]
    [InlineData("design=main;rho=0")]
    [InlineData("design=unequal;rho=unequal")]
    public void TheOrdinalStudyHasItsSpecifiedAlphaAndH(string cell)
    {
        TrueValues truth = Given.Condition("vanginkel2007", cell).Truth.Value;
        foreach (string scale in (string[])["S1", "S2", "S3", "S4"])
        {
            Expect.Near(0.8281003435, truth[Term.Parse($"alpha[{scale}]")], 1e-9);
            Expect.Near(0.4007096213, truth[Term.Parse($"H[{scale}]")], 1e-9);
        }
    }

    [Fact]
    public void ProductsOfVariablesWithMeansFollowTheirMoments()
    {
        IPopulation population = Population(
            "{ kind: model, unit_variances: true, model: 'X =~ 0.8*x; Z =~ 0.7*z; X ~~ 0.4*Z; X ~ 0.5*1; Z ~ -1*1; "
                + "y ~ 0.2*X + 0.3*X:Z + 0.1*Z:Z; w ~ 0.5*y + 0.2*X:Z' }"
        );
        Assert.All(Enumerable.Range(0, 4), j => Expect.Near(1, population.Moments.Covariance[j, j], 1e-12));
        DrawsFollowTheMoments(population);
    }

    [Fact]
    public void NonnormalVariablesHaveTheirMomentsAndShapes()
    {
        IPopulation population = Population(
            """
            kind: normal
            variables: x1..x3
            correlations: [{ within: x1..x2, r: 0.6 }, { between: [x1..x2, x3], r: -0.3 }]
            means: 3
            variances: 4
            skewness: [1.25, -0.5, 0]
            kurtosis: [3.75, 0, -1]
            """
        );
        double[] skewness = [1.25, -0.5, 0];
        double[] kurtosis = [3.75, 0, -1];
        Dense data = DrawsFollowTheMoments(population, 300_000).Dense();
        for (int j = 0; j < data.ColumnCount; j++)
        {
            Expect.Near(skewness[j], data.Column(j).Skewness(), 0.04);
            Expect.Near(kurtosis[j], data.Column(j).Kurtosis(), 0.25);
        }
    }

    [Fact]
    public void FleishmansCubicHasTheWantedMomentsOrDoesNotExist() =>
        Expect.ForAll(Gen.Select(Gen.Double[-3, 3], Gen.Double[0, 25]), 60, given =>
        {
            (double skewness, double margin) = given;
            double kurtosis = 1.75 * skewness * skewness - 1.1 + margin;
            (double b, double c, double d) = Fleishman.Cubic(skewness, kurtosis).Value;
            double Cubic(double z) => -c + b * z + c * Math.Pow(z, 2) + d * Math.Pow(z, 3);
            double Moment(int power) => GaussHermite.Rule(12).Sum(at => at.Weight * Math.Pow(Cubic(at.Node), power));
            Expect.Near(0, Moment(1), 1e-8);
            Expect.Near(1, Moment(2), 1e-8);
            Expect.Near(skewness, Moment(3), 1e-8);
            Expect.Near(kurtosis + 3, Moment(4), 1e-8);
            Assert.Null(Fleishman.Cubic(skewness, skewness * skewness - 1.9));
        });

    [Theory]
    [InlineData("skewness: 2, kurtosis: 2", "no continuous distribution")]
    [InlineData("skewness: 2, kurtosis: 3, shape_method: vale-maurelli", "no cubic")]
    [InlineData("skewness: [2, -2], kurtosis: 7, correlations: [{ within: x1..x2, r: 0.9 }]", "cannot correlate 0.9")]
    public void AShapeThatCannotBeAttainedIsRefused(string shape, string phrase) =>
        Expect.Fault(() => Population($"{{ kind: normal, variables: x1..x2, {shape} }}"), phrase);
}
