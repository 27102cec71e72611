namespace Sim.Tests.Cli.Commands;

public sealed class ExampleStudyTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Runs a study of configs/examples and returns its summary.</summary>
    private List<Dictionary<string, string>> Run(string example, params string[] args)
    {
        string study = Path.Combine(Scratch.Root, "configs", "examples", $"{example}.yaml");
        Scratch.Sim(["run", study, "--out", scratch["run"], .. args]).Succeeded();
        return Scratch.Sim("export", scratch["run"], "--summary").Csv;
    }

    [Fact]
    public void TheTutorialLeadsFromItsDataToAMethodAndASampleSize()
    {
        string Survey(string name) => Path.Combine(Scratch.Root, "examples", "survey", name);
        Scratch
            .Sim(
                "new",
                scratch["mine"],
                "--data",
                Survey("survey.csv"),
                "--scales",
                Survey("scales.txt"),
                "--model",
                Survey("model.lav")
            )
            .Succeeded();
        Scratch.Sim("run", scratch["mine.yaml"], "--where", "n=240", "--out", scratch["run"]).Succeeded();
        var slope = Scratch.Sim("export", scratch["run"], "--summary").Csv.With("term=sleep~stress").ToList();
        double Value(string method, string measure) =>
            slope.With($"method={method}", $"measure={measure}").Single().Number("value");
        var sizes = Scratch
            .Sim(
                "plan",
                scratch["mine.yaml"],
                "--target",
                "rejection:sleep~stress=0.80",
                "--methods",
                "listwise,mi-pmm",
                "--reps",
                "2000",
                "--out",
                scratch["plan"],
                "--format",
                "csv"
            )
            .Csv;

        Expect.Near(-0.3, Value("acml", "relative_bias"), 0.05);
        Expect.Near(1.5, Value("listwise", "ese") / Value("original", "ese"), 0.15);
        Expect.Near(-0.02, Value("tsml", "bias"), 0.01);
        Assert.All((string[])["listwise", "mi-pmm"], method => Expect.Near(0, Value(method, "bias"), 0.015));
        Expect.Near(120, sizes[1].Number("value"), 12);
        Expect.Near(2, sizes[0].Number("value") / sizes[1].Number("value"), 0.3);
    }

    [Fact]
    public void TheMediationExampleShowsPowerGrowingWithTheSample()
    {
        var power = Run("mediation-power", "--reps", "200").With("term=indirect", "measure=rejection").ToList();
        double Rate(string n, string a, string method) =>
            power.With($"n={n}", $"a={a}", $"method={method}").Single().Number("value");
        Assert.InRange(Rate("400", "0", "mi-norm"), 0, 0.08);
        Assert.InRange(Rate("400", "0.3", "mi-norm"), 0.95, 1);
        Assert.True(Rate("100", "0.3", "listwise") < Rate("100", "0.3", "mi-norm"));
        Assert.True(Rate("100", "0.3", "mi-norm") < Rate("200", "0.3", "mi-norm"));
    }

    [Fact]
    public void TheNonnormalExampleShowsWhereTsmlHolds()
    {
        var slope = Run("tsml-nonnormal", "--reps", "400").With("term=Y~X", "method=tsml").ToList();
        double Value(string shape, string measure) =>
            slope.With($"shape={shape}", "mechanism=mar", $"measure={measure}").Single().Number("value");
        Expect.Near(0.95, Value("normal", "coverage"), 0.035);
        Assert.InRange(Value("severe", "se_ratio"), 0.3, 0.85);
    }

    [Fact]
    public void TheRobustExampleShowsWhatTheSandwichRestores()
    {
        var rows = Run("robust-errors", "--reps", "300", "--where", "shape=skewed", "--where", "mechanism=mcar");
        double Coverage(string method) =>
            rows.With($"method={method}", "term=loadings", "measure=coverage").Single().Number("value");
        Assert.All((string[])["tsml", "fiml"], method => Assert.InRange(Coverage(method), 0.5, 0.88));
        Assert.All((string[])["tsml-robust", "mlr"], method => Assert.InRange(Coverage(method), 0.9, 0.97));
    }

    [Fact]
    public void TheInvarianceExampleShowsTheLevelAndWhatDeletionCosts()
    {
        var rows = Run("invariance-power", "--reps", "300", "--where", "n=400").With("measure=rejection").ToList();
        double Rate(string gap, string method) => rows.With($"gap={gap}", $"method={method}").Single().Number("value");
        Assert.All((string[])["original", "fiml", "mi-norm"], method => Expect.Near(0.05, Rate("0", method), 0.04));
        Assert.InRange(Rate("0.3", "fiml"), Rate("0.3", "listwise") + 0.1, Rate("0.3", "original"));
    }

    [Fact]
    public void TheExampleOfOrderedItemsShowsWhatPairwiseDeletionAndTakingCategoriesForNumbersCost()
    {
        var rows = Run("ordered-items", "--reps", "30", "--where", "missing=0.35").With("measure=bias").ToList();
        double Bias(string term, string method) =>
            rows.With($"term={term}", $"method={method}").Single().Number("value");
        Expect.Near(0, Bias("std[A~~B]", "mi-wlsmv"), 0.05);
        Assert.InRange(Bias("std[A~~B]", "wlsmv"), -0.4, -0.07);
        Assert.InRange(Bias("std[B=~b2]", "mlr"), -0.15, -0.03);
    }

    [RFact]
    public void FimlEqualsLavaanInEveryReplicationOfItsExample()
    {
        Run("fiml-beside-lavaan");
        var rows = Scratch.Sim("export", scratch["run"], "--replications").Csv;
        var ours = rows.With("method=fiml").ToDictionary(row => (row["n"], row["replication"], row["term"]));
        Assert.Equal(2 * 50 * 19, rows.With("method=lavaan", "status=ok").Count());
        foreach (var theirs in rows.With("method=lavaan"))
        {
            var own = ours[(theirs["n"], theirs["replication"], theirs["term"])];
            Expect.Near(theirs.Number("estimate"), own.Number("estimate"), 1e-4);
            Expect.Near(theirs.Number("se"), own.Number("se"), 1e-4);
        }
    }
}
