using System.Globalization;
using MathNet.Numerics.Distributions;
using Sim.Numerics;
using Sim.Simulation.Conditions;
using Sim.Simulation.Measures;
using Sim.Simulation.Planning;
using Sim.Simulation.Studies;

namespace Sim.Tests.Simulation.Planning;

public sealed class LevelSearchTests : IDisposable
{
    private const string Regression = """
        replications: 200
        factors: { n: [30, 60], b: [0.3, 0.4] }
        population: { kind: model, n: $n, model: y ~ $b*x, unit_variances: true }
        model: y ~ x
        methods: [ols]

        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>A search in which each replication is a draw from a known curve.</summary>
    private static SearchAnswer Searched(
        Lattice lattice,
        CurveTarget target,
        Func<double, RandomStream, double> draw,
        int seed
    )
    {
        var search = new LevelSearch(lattice, target, budget: 2000, start: [lattice.Levels.Count / 3]);
        RandomStream random = RandomStream.FromSeed(seed);
        Dictionary<int, Spread> sums = [];
        CurvePoint PointOf(KeyValuePair<int, int> wanted)
        {
            Spread sum = sums.GetValueOrDefault(wanted.Key);
            while (sum.Count < wanted.Value)
            {
                sum += Spread.Of(draw(lattice.Levels[wanted.Key], random));
            }

            sums[wanted.Key] = sum;
            return new CurvePoint(wanted.Key, new Measured(sum.Mean, sum.MeanError), wanted.Value, wanted.Value);
        }

        CurvePoint[] points;
        do
        {
            points = [.. search.Replications.Select(PointOf)];
        } while (search.TryExtend(points));
        return search.Answer(points);
    }

    private Outputs Plan(string study, params string[] args) =>
        Scratch.Sim(["plan", scratch.Write("study.yaml", study), "--out", scratch["run"], "--format", "csv", .. args]);

    [Theory]
    [InlineData(0.8, 25)]
    [InlineData(0.8, 2500)]
    [InlineData(0.95, 300)]
    public void TheIntervalHoldsTheTrueSizeAndIsNarrow(double power, double size)
    {
        double effect = (Gaussian.Critical + Gaussian.Quantile(power)) / Math.Sqrt(size);
        double Rejects(double n, RandomStream random) =>
            Math.Abs(effect * Math.Sqrt(n) + random.Normal()) > Gaussian.Critical ? 1 : 0;
        SearchAnswer[] answers =
        [
            .. Enumerable
                .Range(1, 100)
                .Select(seed => Searched(Lattice.Between(10, 10_000, []), new(power, IsShare: true), Rejects, seed)),
        ];

        Assert.InRange(answers.Count(answer => answer.Lower <= size && size <= answer.Upper), 90, 100);
        Assert.InRange(answers.Average(answer => (answer.Upper - answer.Lower) / size), 0.05, 0.2);
    }

    [Fact]
    public void AFallingMeasureOfAnotherFactorIsFoundToo()
    {
        static double Draw(double level, RandomStream random) => Math.Exp(-3 * level) + 0.3 * random.Normal();
        double truth = -Math.Log(0.2) / 3;
        SearchAnswer[] answers =
        [
            .. Enumerable
                .Range(1, 100)
                .Select(seed => Searched(Lattice.Between(0, 1, []), new(0.2, IsShare: false), Draw, seed)),
        ];

        Assert.InRange(answers.Count(answer => answer.Lower <= truth && truth <= answer.Upper), 90, 99);
    }

    [Fact]
    public void AFlatMeasureGivesNoAnswerWithoutAReason()
    {
        static double Draw(double level, RandomStream random) => random.Uniform() < 0.05 ? 1 : 0;
        SearchAnswer answer = Searched(Lattice.Between(10, 10_000, []), new(0.8, IsShare: true), Draw, 1);

        Assert.True(double.IsNaN(answer.Value));
        Assert.Contains("the target was not met", answer.Problem);
    }

    [Fact]
    public void ASearchFindsTheSizeOfTheExactPowerAndResumes()
    {
        // The t test's power given the predictor's sum of squares, averaged over that chi-square.
        static double Power(double n, double b) =>
            Enumerable
                .Range(0, 100)
                .Select(k => ChiSquared.InvCDF(n - 1, (k + 0.5) / 100) * b * b / (1 - b * b))
                .Average(shift =>
                {
                    double critical = StudentT.InvCDF(0, 1, n - 2, 0.975);
                    return Gaussian.Cdf(
                        (Math.Sqrt(shift) - critical * (1 - 1 / (4 * (n - 2))))
                            / Math.Sqrt(1 + critical * critical / (2 * (n - 2)))
                    );
                });
        string[] goal = ["--factor", "n", "--target", "rejection:y~x=0.80"];
        Assert.Contains("To go on: sim resume", Plan(Regression, [.. goal, "--max-time", "0.001s"]).Error);
        Outputs resumed = Scratch.Sim("resume", scratch["run"]).Succeeded();
        Outputs again = Plan(Regression, goal).Succeeded();
        Assert.True(File.Exists(scratch["run/plan.svg"]));
        Directory.Delete(scratch["run"], recursive: true);
        Outputs fresh = Plan(Regression, [.. goal, "--workers", "1"]).Succeeded();

        Assert.StartsWith("b,method,value,lower,upper\n0.3,ols,", fresh.Out);
        Assert.Equal(fresh.Out, again.Out);
        Assert.DoesNotContain("fits (100%)", again.Error);
        Expect.Each(fresh.Csv, row =>
        {
            Assert.Matches($@"ols +{row["value"]} +{row["lower"]} +{row["upper"]} ", resumed.Out);
            Expect.Near(0.8, Power(Number(row["value"]), Number(row["b"])), 0.04);
        });
    }

    [Fact]
    public void TheLevelsOfAFactorOutsideThePopulationGetDataOfTheirOwn()
    {
        var study = new Study(
            Given.Source(
                Regression.Replace("b: [0.3, 0.4]", "b: [0.3], cut: [0.1, 0.5]")
                    + "outcomes: { large: est(y~x) > $cut }"
            )
        );
        Study searched = SearchedStudy.Of(study, study.Grid.Factors[2], range: null, new ConditionBuilder()).Study;

        Assert.Equal(2, study.Grid.Cells.DistinctBy(cell => cell.PopulationStream).Count());
        Assert.Distinct(searched.Grid.Cells.Select(cell => cell.PopulationStream));
    }

    [Theory]
    [InlineData("", "rejection:y~x=80", "between 0 and 1")]
    [InlineData("", "rejection:y~z=0.8", "no method reports the term 'y~z'")]
    [InlineData("", "power:y~x=0.8", "there is no measure 'power'")]
    [InlineData("", "bias=0.1", "it needs a term")]
    [InlineData("", "usable=100", "Use a rate")]
    [InlineData("", "0.8", "is not MEASURE:TERM=VALUE")]
    [InlineData("exclude: { n: 30, b: 0.3 }", "rejection:y~x=0.8", "line 6: this names levels of 'n'")]
    public void ASearchThatCannotBeMadeIsRefusedBeforeAnythingIsWritten(string more, string target, string phrase)
    {
        Plan(Regression + more, "--target", target).Refused(phrase);

        Assert.False(Directory.Exists(scratch["run"]));
    }
}
