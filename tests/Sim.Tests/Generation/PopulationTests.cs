namespace Sim.Tests;

/// <summary>Each generator against its population, and each true value against its specification.</summary>
public class PopulationTests
{
    internal static IPopulation Population(string yaml)
    {
        (var kind, Section options) = Kind.Open(YamlReader.Parse(Given.Text(yaml)), PopulationKinds.All, "population");
        return kind.Build(options, options.Place);
    }

    /// <summary>Every mean and covariance of a large sample, within 4.5 of its own standard errors.</summary>
    internal static Matrix DrawsFollowTheMoments(IPopulation population, int cases = 60_000)
    {
        Matrix data = population.Draw(cases, RandomStream.FromSeed(1), new Workspace()).Values;
        void Check(double expected, Func<int, double> value, string what)
        {
            Spread spread = Enumerable.Range(0, cases).Aggregate(default(Spread), (sum, i) => sum + Spread.Of(value(i)));
            Expect.Near(expected, spread.Mean, 4.5 * spread.MeanError, what);
        }
        (Matrix mean, Matrix covariance) = population.Moments;
        for (int a = 0; a < data.Columns; a++)
        {
            Check(mean[0, a], i => data[i, a], population.Variables[a]);
            for (int b = 0; b <= a; b++)
            {
                Check(covariance[a, b], i => (data[i, a] - mean[0, a]) * (data[i, b] - mean[0, b]), $"{population.Variables[a]} with {population.Variables[b]}");
            }
        }
        return data;
    }

    [Theory]
    [InlineData("")]
    [InlineData("thresholds: [-1.2, 0.3, 0.5]")]
    public void NormalAndOrdinalItemsFollowTheirMoments(string more) => DrawsFollowTheMoments(Population($$"""
        kind: normal
        variables: x1..x3, y1..y2
        correlations: [{ within: x1..x3, r: 0.9 }, { between: [x1..x3, y1], r: -0.4 }]
        means: { x2..x3: 5 }
        variances: [1, 4, 1, 0.25, 1]
        {{more}}
        """));

    [Theory]
    [InlineData(2, 0.397291, 0.344204, 0.383817, 0.150677)]
    [InlineData(4, 0.365947, 0.312205, 0.352207, 0.158513)]
    [InlineData(6, 0.668172, 0.588132, 0.647459, 0.082957)]
    [InlineData(8, 0.650572, 0.561889, 0.627640, 0.087357)]
    public void TheRegressionStudyHasItsSpecifiedSlopes(int model, double continuous, double binary, double ordinal, double intercept)
    {
        TrueValues Of(string items) => Given.Condition("chen2020", $"model={model};items={items}").Truth.Value;
        Expect.Near(continuous, Of("continuous")["Y~X"], 1e-6);
        Expect.Near(binary, Of("binary")["Y~X"], 1e-6);
        Expect.Near(ordinal, Of("ordinal4")["Y~X"], 1e-6);
        Expect.Near(intercept, Of("continuous")["Y~1"], 1e-6);
        Expect.Near((1 - ordinal) * 2.5, Of("ordinal4")["Y~1"], 1e-5);
    }

    [Fact]
    public void APopulationThatIsNotPositiveDefiniteNamesTheVariable() =>
        Expect.Fault(() => Population("{ kind: normal, variables: x1..x4, correlations: [{ within: x1..x4, r: -0.6 }] }"), "not positive definite", "'x3'");
}
