using System.Globalization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Sim.Estimators.Fits;
using Sim.Numerics;
using Sim.Simulation.Measures;
using Sim.Simulation.Studies;

namespace Sim.Tests.Simulation.Summaries;

/// <summary>Outcomes and quantiles, against the same sums made from the exported rows.</summary>
public sealed class OwnOutcomeTests : IDisposable
{
    private const string Study = """
        replications: 60
        factors: { cut: [0.1, 0.3] }
        population: { kind: normal, n: 25, variables: [x, z, y], correlations: { within: "x, z, y", r: 0.3 } }
        missingness: { kind: mcar, items: y, rate: 0.2 }
        model: y ~ a*x + b*z
        methods: [ols, original]
        outliers: { terms: [a], above: 0.5 }
        groups: { slopes: [a, b] }

        """;

    private const string Outcomes = """
        outcomes:
          large: a > $cut
          only_a: significant(y~x) & !significant(b)
          count: sum(p(slopes) < 0.2)
          gap: a - est(a, method = original)
          product: a * b
          twice: 2 * product
          width: upper(a) - lower(a)
          hit: status(ok) & covers(a)
          own: { ols: se(a) }
        measures: { quantiles: [median, median_bias, median_se, q90] }

        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static double Number(string text) =>
        text.Length == 0 ? double.NaN : double.Parse(text, CultureInfo.InvariantCulture);

    [Fact]
    public void OutcomesAreAddedToAStoredRunWithNoNewFit()
    {
        string run = scratch.Run(Study, "run");
        var rows = Scratch.Sim("export", run, "--replications", "--detail", "--where", "cut=0.3").Csv;
        string[] parts = Directory.GetFiles(Path.Combine(run, "parts"));
        Outputs again = Scratch.Sim("run", scratch.Write("study.yaml", Study + Outcomes), "--out", run).Succeeded();
        var summary = Scratch.Sim("export", run, "--summary", "--where", "cut=0.3").Csv;

        (double Value, double Se, double P, double Reach, bool IsOk)[] Of(string method, string term) =>
            [
                .. from row in rows
                where row["method"] == method && row["term"] == term
                let t = new StudentT(0, Number(row["se"]), method == "ols" ? Number(row["df"]) : 1)
                let value = Number(row["estimate"])
                select (
                    value,
                    t.Scale,
                    2 * t.CumulativeDistribution(-Math.Abs(value)),
                    t.InverseCumulativeDistribution(0.975),
                    row["status"] == "ok"
                ),
            ];
        double Found(string term, string measure = "mean", string column = "value") =>
            Number(
                summary.Single(row => row["method"] == "ols" && row["term"] == term && row["measure"] == measure)[
                    column
                ]
            );
        var all = Of("ols", "y~x").Zip(Of("ols", "y~z"), Of("original", "y~x")).ToArray();
        var ok = Array.FindAll(all, each => each.First.IsOk);
        const double Truth = 0.3 / 1.3;
        static double Share(IEnumerable<bool> tests) => tests.Average(test => test ? 1.0 : 0);

        Assert.Equal(parts, Directory.GetFiles(Path.Combine(run, "parts")));
        Assert.DoesNotContain("warning", again.Error);
        Assert.InRange(ok.Length, 40, 59);
        Assert.Equal(Share(ok.Select(each => each.First.Value > 0.3)), Found("large"), 1e-12);
        Assert.Equal(Share(ok.Select(each => each.First.P < 0.05 && each.Second.P >= 0.05)), Found("only_a"), 1e-12);
        Assert.Equal(
            Share(ok.Select(each => each.First.P < 0.2)) + Share(ok.Select(each => each.Second.P < 0.2)),
            Found("count"),
            1e-12
        );
        Assert.Equal(
            ok.Where(each => each.Third.IsOk).Average(each => each.First.Value - each.Third.Value),
            Found("gap"),
            1e-12
        );
        double[] products = [.. ok.Select(each => each.First.Value * each.Second.Value)];
        Assert.Equal(2 * (products.Mean() - Truth * Truth), Found("twice", "bias"), 1e-7);
        Assert.Equal(products.StandardDeviation() / Math.Sqrt(ok.Length), Found("product", column: "mcse"), 1e-12);
        Assert.Equal(ok.Average(each => 2 * each.First.Reach), Found("width"), 1e-5);
        Assert.Equal(
            Share(all.Select(each => each.First.IsOk && Math.Abs(each.First.Value - Truth) <= each.First.Reach)),
            Found("hit"),
            1e-12
        );
        Assert.Equal(60, Found("hit", column: "used"));
        Assert.Equal(ok.Average(each => each.First.Se), Found("own"), 1e-12);
        Assert.DoesNotContain(summary, row => row["term"] == "own" && row["method"] == "original");
        Assert.DoesNotContain(summary, row => row["term"] == "large" && row["measure"] == "bias");

        double[] estimates = [.. ok.Select(each => each.First.Value)];
        Assert.Equal(Found("own"), Found("y~x", "mean_se"), 1e-12);
        Assert.Equal(estimates.Median(), Found("y~x", "median"), 1e-12);
        Assert.Equal(estimates.Median() - Truth, Found("y~x", "median_bias"), 1e-7);
        Assert.Equal(ok.Select(each => each.First.Se).Median(), Found("y~x", "median_se"), 1e-12);
        Assert.Equal(estimates.QuantileCustom(0.9, QuantileDefinition.R7), Found("y~x", "q90"), 1e-12);
        Assert.Equal(
            Share(ok.Select(each => each.First.Value + each.First.Reach < Truth)),
            Found("y~x", "miss_below"),
            1e-12
        );
        Assert.Equal(1, Found("y~x", "miss_below") + Found("y~x", "miss_above") + Found("y~x", "coverage"), 1e-12);
        Assert.Contains("only_a", Scratch.Sim("tables", run, "--table", "outcomes").Succeeded().Out);
        Assert.Contains(",only_a,", Scratch.Sim("export", run, "--replications").Out);
    }

    [Fact]
    public void AValueThatOnlyAnOutcomeReadsRenewsTheSummary()
    {
        string MeanWith(string cut)
        {
            string study = Study.Replace("[0.1, 0.3]", $"{{ one: {cut} }}") + "outcomes: { large: a > $cut }";
            return Scratch
                .Sim("export", scratch.Run(study, "run"), "--summary")
                .Csv.First(row => row["term"] == "large")["value"];
        }

        Assert.Equal(("1", "0"), (MeanWith("-9"), MeanWith("9")));
    }

    [Fact]
    public void TheErrorOfAQuantileIsThatOfTheory()
    {
        double[] sorted = [.. Enumerable.Range(0, 10_000).Select(k => Gaussian.Quantile((k + 0.5) / 10_000))];

        Assert.Equal(
            Math.Sqrt(0.09 / 10_000) / Gaussian.Density(Gaussian.Quantile(0.9)),
            QuantileMeasure.Of("q90").Of(sorted).Mcse,
            1e-4
        );
        Assert.True(double.IsNaN(QuantileMeasure.Of("q99").Of(sorted[..20]).Mcse));
    }

    [Theory]
    [InlineData("close: rmsea < 0.06", "line 9: an outcome reads 'rmsea'", "only where 'terms' names it")]
    [InlineData("a: b > 0", "cannot be called 'a'")]
    [InlineData("each: p(slopes) < 0.05", "gives 2 values")]
    [InlineData("first: second, second: a", "reads 'second'")]
    [InlineData("bad: status(impropper)", "Did you mean 'improper'")]
    [InlineData("bad: \"est(a, method = ml)\"", "there is no method 'ml'")]
    [InlineData("bad: { fiml: a }", "cannot be 'fiml'")]
    [InlineData("bad: covers(chisq)", "'chisq'")]
    public void AFaultyOutcomeIsRefused(string outcome, params string[] phrases) =>
        Expect.Fault(() => Given.Study($"{Study}outcomes: {{ {outcome} }}"), phrases);

    [Fact]
    public void AnOutcomeThatAMethodCannotHaveDrawsAWarning() =>
        Assert.Contains(Given.Study(Study + "outcomes: { fit: logl < $cut }").Warnings, warning =>
            warning.Contains("no values for 'ols'")
        );

    [Fact]
    public void AnOutcomeIsReadOrRefused()
    {
        var study = new Sim.Simulation.Studies.Study(Given.Source(Study));
        var scope = new OutcomeScope("ols", _ => TermList.Parse(["y~x", "y~z", "chisq"]), _ => 0);
        var fit = new Fit(scope.TermsOf("ols"));
        Mangling.Survives(
            "any(p(slopes, y~*) < 0.05) & status(ok, method = original) | `chisq` > truth(a)",
            2000,
            text =>
                new OutcomeVocabulary(
                    scope,
                    study.Groups,
                    study.Rules,
                    study.Grid.Methods,
                    new Dictionary<string, BoundOutcome>()
                )
                    .Bind("name", Given.Text(text))
                    .Evaluate(_ => fit)
        );
    }
}
