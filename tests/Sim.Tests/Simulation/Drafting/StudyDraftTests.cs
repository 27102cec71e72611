using MathNet.Numerics.Statistics;
using Sim.Estimators.Fits;
using Sim.Models;
using Sim.Models.Syntax;
using Sim.Reports.Tables;
using Sim.Simulation.Conditions;
using Sim.Simulation.Studies;

namespace Sim.Tests.Simulation.Drafting;

/// <summary><c>sim new --data</c>, on data whose population and missingness are known.</summary>
public sealed class StudyDraftTests : IDisposable
{
    private const string Population = """
        population: { kind: normal, n: 1200, variables: "age, x1..x9, y", correlations: { within: "age, x1..x9, y", r: 0.4 } }
        methods: [fiml]
        model: y ~ x1

        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static double MeanAgeWithout(DataSet data, string item) =>
        data.Column("age")
            .Zip(data.Column(item))
            .Where(each => double.IsNaN(each.Second))
            .Select(each => each.First)
            .Where(double.IsFinite)
            .Mean();

    private (Study Study, Outputs Outputs) Drafted(DataSet data, string model, params string[] args)
    {
        using (var writer = new StreamWriter(scratch["my $data.csv"]))
        {
            Export.Data(data, writer);
        }

        Outputs outputs = Scratch
            .Sim([
                "new",
                scratch["mine"],
                "--data",
                scratch["my $data.csv"],
                "--model",
                scratch.Write("m.lav", model),
                .. args,
            ])
            .Succeeded();
        return (StudyCheck.Read(StudySource.Load(scratch["mine.yaml"]), new ConditionBuilder()), outputs);
    }

    [Theory]
    [InlineData("{ kind: logistic, items: [x1, x2], together: true, given: age, slopes: 1.5, rate: 0.3 }", "formula")]
    [InlineData(
        "{ kind: patterns, rate: 0.5, patterns: [{ omit: x1, score: age }, { omit: [x2, age], score: x1 }] }",
        "patterns"
    )]
    [InlineData("{ kind: logistic, items: x1..x9, given: age, slopes: 1, rate: 0.3 }", "formula")]
    [InlineData("{ kind: mcar, items: [x1, y], rate: 0.3 }", "patterns")]
    public void TheStudysDataAreLikeTheUsers(string mechanism, string kind)
    {
        DataSet own = Given.Condition($"{Population}missingness: {mechanism}").Draw().Data;
        string scales = scratch.Write("s.txt", "Unused = mean(x1, age)\n# the predictor\nX = mean(x1..x9)");
        (Study study, Outputs outputs) = Drafted(own, "y ~ X + age", "--scales", scales);
        Condition condition = new ConditionBuilder().Of(study.Grid.Cells[^1]);
        DataSet[] drawn = [.. Enumerable.Range(1, 8).Select(replication => condition.Draw(replication).Data)];
        Fit fit = Given.Fit("tsml", "y ~ X + age", own, scales: "X = mean(x1..x9)");

        Assert.Contains("missing at random (MAR)", outputs.Out);
        Assert.Contains("(MAR)", study.Description);
        Assert.Empty(study.Warnings);
        Assert.Equal(kind, condition.Cell.Recipe["missingness"].Items[0]["kind"].Text);
        Assert.Equal(["original", "listwise", "acml", "sl-fiml", "tsml", "tsml-robust", "mi-pmm"], study.Grid.Methods);
        Expect.Near(own.Column("x1").Count(double.IsNaN) / 1200.0, MissingShares.Of(condition).Rates["x1"], 0.01);
        Expect.Near(MeanAgeWithout(own, "x1"), drawn.Average(data => MeanAgeWithout(data, "x1")), 0.08);
        Expect.Near(fit[Term.Parse("y~X")].Value, condition.Truth.Value[Term.Parse("y~X")], 0.02);
    }

    [Fact]
    public void DropoutIsWrittenAsSuchAndKeepsTheEstimatesOfFiml()
    {
        const string Model = "x4 ~ x1 + age";
        DataSet own = Given
            .Condition(
                Population.Replace("r: 0.4", "r: 0.8")
                    + "missingness: { kind: dropout, waves: x1..x4, log_odds: 3*previous, rate: 0.5 }"
            )
            .Draw()
            .Data;
        (Study study, Outputs outputs) = Drafted(own, Model, "--auxiliary", "x2,x3");
        Condition condition = new ConditionBuilder().Of(study.Grid.Cells[^1]);
        Fit fit = Given.Fit("fiml", Model + "; x2 + x3 ~ x1 + age; x4 ~~ x2 + x3; x2 ~~ x3", own);

        Assert.Equal("", outputs.Error);
        Assert.Empty(study.Warnings);
        Assert.Equal("dropout", condition.Cell.Recipe["missingness"].Items[0]["kind"].Text);
        Expect.Near(own.Column("x3").Count(double.IsNaN) / 1200.0, MissingShares.Of(condition).Rates["x3"], 0.01);
        Expect.Near(
            MeanAgeWithout(own, "x4"),
            Enumerable.Range(1, 8).Average(k => MeanAgeWithout(condition.Draw(k).Data, "x4")),
            0.08
        );
        Assert.All((string[])["x4~x1", "x4~1"], term =>
            Expect.Near(fit[Term.Parse(term)].Value, condition.Truth.Value[Term.Parse(term)], 0.03)
        );
    }

    [Fact]
    public void OrderedItemsGetTheirEstimatorAndTheDataFileCanGo()
    {
        DataSet own = Given
            .Condition(
                Population.Replace("n: 1200", "n: 200, thresholds: [-0.5, 0.5]")
                    + "missingness: { kind: mcar, items: x1, rate: 0.2 }"
            )
            .Draw()
            .Data;
        (Study study, _) = Drafted(
            own,
            "F =~ x1 + x2 + x3 + x4 # $5",
            "--ordered",
            "x1..x4",
            "--std-lv",
            "--auxiliary",
            "age"
        );
        File.Delete(scratch["my $data.csv"]);
        Outputs run = Scratch
            .Sim(
                "run",
                scratch["mine.yaml"],
                "--reps",
                "2",
                "--where",
                "n=200",
                "--out",
                scratch["run"],
                "--table",
                "methods"
            )
            .Succeeded();

        Assert.Empty(study.Warnings);
        Assert.Equal(["original", "listwise", "wlsmv", "mi"], study.Grid.Methods);
        Assert.Matches(@"F=~x1\n200 +original +0\.[5-7]", run.Out);
    }

    [Fact]
    public void OptionsOfDataNeedDataAndNothingIsOverwritten()
    {
        Scratch.Sim("new", scratch["mine"], "--model", "m.lav").Refused("needs --data and one --model");
        Scratch.Sim("new").Refused("give the study a name");
        scratch.Write("mine-population.csv", "mine");
        Scratch
            .Sim("new", scratch["mine"], "--data", "d.csv", "--model", "m.lav")
            .Refused("mine-population.csv: this file exists already");
    }
}
