using MathNet.Numerics.Statistics;
using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Generators.Marginals;
using Sim.Models.Data;
using Sim.Numerics;
using Sim.Simulation.Conditions;

namespace Sim.Tests.Generators.Populations;

/// <summary>Populations that are not normal, each against a large sample of itself.</summary>
public sealed class ShapedPopulationTests : IDisposable
{
    private const string Three =
        "kind: normal, variables: [x, y, w], covariance: [[4], [1, 1], [-0.5, 0.2, 1]], means: [1, 0, 0]";
    private const string Factor = "kind: model, unit_variances: true, model: F =~ 0.8*x + 0.7*y + 0.6*w";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static Condition ConditionOf(string population, string analysis = "model: y ~ x + w") =>
        Given.Condition($"population: {{ n: 150000, {population} }}\n{analysis}\nmethods: [ml]");

    [Theory]
    [InlineData(Three + ", distributions: { x: exponential, y: { kind: t, df: 9 }, w: { kind: binary, p: 0.3 } }")]
    [InlineData(Three + ", distributions: { x: { kind: chisq, df: 4 }, y: uniform, w: { kind: poisson } }")]
    [InlineData(Three + ", skewness: [1.5, 1, 0], kurtosis: [1, 0, -1.5]")]
    [InlineData(Three + ", skewness: 1, kurtosis: 4, shape_method: independent")]
    [InlineData(Three + ", skewness: 1.25, kurtosis: 1.75, thresholds: { x: [-1.125, 0.6], y: [0] }")]
    [InlineData(Factor + ", skewness: 0.75, kurtosis: 3.75, thresholds: [-1.645, -0.643, 0.643, 1.645]")]
    [InlineData(Factor + ", distributions: { F: { skewness: 2, kurtosis: 7 }, x: { kind: lognormal, sdlog: 0.4 } }")]
    [InlineData(Factor + ", distributions: { F: exponential }, thresholds: [0, 1]")]
    [InlineData(
        "kind: model, unit_variances: true, model: \"y ~ 0.3*x + 0.2*w; x ~~ 0.2*w\", distributions: { x: { kind: categories, chances: [0.5, 0.3, 0.2] } }"
    )]
    [InlineData(
        "kind: model, unit_variances: true, model: \"y ~ 0.3*x + 0.2*w + 0.3*x:w; w ~ 0.4*x\", distributions: { x: { kind: binary, p: 0.2 }, w: exponential }"
    )]
    public void ASampleHasThePopulationsMoments(string population)
    {
        Condition condition = ConditionOf(population);
        Moments drawn = Moments.Of(condition.Draw().Data.Values, new Workspace());

        Expect.Near(condition.Population.Moments.Mean.Dense(), drawn.Mean, 0.006);
        Expect.Near(condition.Population.Moments.Covariance.Dense(), drawn.Covariance, 0.012);
    }

    [Theory]
    [InlineData(0, -1.7)]
    [InlineData(2, 3)]
    [InlineData(-3, 8.5)]
    [InlineData(1, 1.8293)]
    [InlineData(0, 150)]
    [InlineData(-2, 20)]
    public void JohnsonsCurveHasItsShape(double skewness, double kurtosis)
    {
        Marginal curve = Johnson.Of(skewness, kurtosis);
        double Moment(int power) =>
            MathNet.Numerics.Integrate.GaussLegendre(
                z => Math.Pow(curve.StandardAt(z), power) * Gaussian.Density(z),
                -11,
                11,
                1024
            );

        Expect.Near(1, Moment(2), 1e-6);
        Expect.Near(skewness, Moment(3), 1e-4);
        Expect.Near(kurtosis, Moment(4) - 3, 1e-3);
    }

    [Fact]
    public void ANamedDistributionHasItsTextbookShape()
    {
        (Marginal Marginal, Shape Expected)[] all =
        [
            (NamedMarginals.Uniform(), new(0.5, Math.Sqrt(1.0 / 12), 0, -1.2)),
            (NamedMarginals.Exponential(), new(1, 1, 2, 6)),
            (NamedMarginals.ChiSquare(1), new(1, Math.Sqrt(2), Math.Sqrt(8), 12)),
            (NamedMarginals.StudentT(10), new(0, Math.Sqrt(1.25), 0, 1)),
            (NamedMarginals.Counts(4), new(4, 2, 0.5, 0.25)),
        ];

        Assert.All(all, each =>
        {
            (double mean, double sd, double skewness, double kurtosis) = each.Marginal.Shape;
            Expect.Near(each.Expected.Mean, mean, 1e-5);
            Expect.Near(each.Expected.Sd, sd, 1e-5);
            Expect.Near(each.Expected.Skewness, skewness, 1e-4);
            Expect.Near(each.Expected.Kurtosis, kurtosis, 1e-3);
        });
    }

    [Fact]
    public void CubicsInACopulaAreValeAndMaurellis() =>
        Expect.Near(
            ConditionOf(Three + ", skewness: 2, kurtosis: 7").Draw().Data.Values.Dense(),
            ConditionOf(Three + ", distributions: { \"x, y, w\": { skewness: 2, kurtosis: 7 } }").Draw().Data.Values,
            1e-9
        );

    [Theory]
    [InlineData("skewness: 1.5, kurtosis: 1", "johnson", 1.5, 1)]
    [InlineData("skewness: 1, kurtosis: 2, shape_method: independent", null, 1, 2)]
    public void AnotherMethodAttainsAShapeAndIsNamedUnlessItWasAskedFor(
        string keys,
        string method,
        double skewness,
        double kurtosis
    )
    {
        string study = $"population: {{ n: 150000, {Three}, {keys} }}\nmodel: y ~ x\nmethods: [ml]";
        double[] values = Given.Condition(study).Draw().Data.Column("y");

        Assert.Equal(
            method is null ? [] : [true],
            Given.Study(study).Warnings.Select(warning => warning.Contains($"'{method}' makes them"))
        );
        Expect.Near(skewness, values.Skewness(), 0.04);
        Expect.Near(kurtosis, values.Kurtosis(), 0.2);
    }

    [Fact]
    public void ASkewedFactorPassesItsShapeOnByTheCubeOfTheLoading() =>
        Expect.Near(
            2 * Math.Pow(0.8, 3),
            ConditionOf(Factor + ", distributions: { F: exponential }").Draw().Data.Column("x").Skewness(),
            0.05
        );

    /// <summary>The last model omits a term, so that its true values depend on the third and fourth moments.</summary>
    [Theory]
    [InlineData("y ~ x + w + x:w")]
    [InlineData("y ~ x + x:w")]
    public void TheTrueValuesOfABinaryModeratorAreThoseOfALargeSample(string model)
    {
        Condition condition = ConditionOf(
            "kind: model, unit_variances: true, model: \"y ~ 0.3*x + 0.2*w + 0.4*x:w; w ~ 0.5*x + 1*1\", distributions: { x: { kind: binary, p: 0.2 }, w: exponential }",
            $"model: {model}"
        );
        Sample sample = condition.Draw();
        Fit fit = condition.Methods[0].Apply(sample, 1);

        Assert.Equal([0.0, 1], sample.Data.Column("x").Distinct().Order());
        Expect.Each(fit.Terms.Where(term => !term.IsStatistic), term =>
            Expect.Near(condition.Truth.Value[term], fit[term].Value, 0.025, term.Text)
        );
    }

    [Theory]
    [InlineData(Three + ", skewness: 2, kurtosis: 1", "no continuous distribution")]
    [InlineData(Three + ", variances: 2", "gives the correlations and the variances")]
    [InlineData("kind: normal, variables: [x, y, w], covariance: [[1], [0, 1]]", "a row for each of the 3")]
    [InlineData(
        "kind: normal, variables: [x, y], covariance: [[1, 0.2], [0.3, 1]]",
        "covariances of 'y' and 'x' differ"
    )]
    [InlineData(Three + ", distributions: { x: binary }", "the mean 0.5 and the variance 0.25")]
    [InlineData(Three + ", distributions: { q: uniform }", "no variable 'q'")]
    [InlineData(Factor + ", distributions: { x: binary }", "nothing can explain it")]
    [InlineData(Factor + ", distributions: { F: uniform }, skewness: 1", "cannot go with 'distributions'")]
    [InlineData(
        "kind: model, unit_variances: true, model: \"y ~ 0.3*x:w; x ~~ 0.1*w\", distributions: { x: binary }",
        "as a regression"
    )]
    [InlineData(
        "kind: normal, variables: [x, y, w], correlations: { within: [x, y], r: 0.9 }, distributions: { x: binary }",
        "cannot correlate 0.9"
    )]
    public void WhatCannotBeMadeIsRefused(string population, string phrase) =>
        Expect.Fault(() => ConditionOf(population), "study.yaml, line 1", phrase);

    [Fact]
    public void ARunKeepsTheRowsThatItResamples()
    {
        const string Study =
            "replications: 20\npopulation: { kind: data, file: d.csv, n: 30, missing: -9, incomplete: drop }\nmodel: y ~ x\nmethods: [ml]";
        scratch.Write("d.csv", "id;x;y\na;0;1\nb;1;2\nc;2;7,25\nd;-9;5\n");
        Scratch
            .Sim("check", scratch.Write("strict.yaml", Study.Replace(", incomplete: drop", "")))
            .Refused("1 of the 4 rows");
        string run = scratch.Run(Study, "run", "--reps", "10");
        scratch.Write("d.csv", "x,y\n0,1\n1,2\n2,8\n");
        Scratch.Sim("run", scratch["study.yaml"], "--out", run).Refused("population.rows was");
        File.Delete(scratch["d.csv"]);

        Scratch.Sim("run", run, "--out", run).Succeeded();
        Scratch.Sim("replay", run, "--rep", "20", "--data", scratch["drawn.csv"]).Succeeded();
        Scratch.Sim("report", run).Succeeded();
        var truth = Scratch
            .Sim("export", run, "--summary")
            .Csv.Single(row => row["term"] == "y~x" && row["measure"] == "true_value");

        Assert.Equal(
            ["0,1", "1,2", "2,7.25", "x,y"],
            File.ReadAllLines(scratch["drawn.csv"]).Distinct().Order(StringComparer.Ordinal)
        );
        Assert.Equal(3.125, double.Parse(truth["value"], System.Globalization.CultureInfo.InvariantCulture), 1e-8);
        Assert.DoesNotContain("2 7.25", File.ReadAllText(Path.Combine(run, "report.html")));
    }
}
