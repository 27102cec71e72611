using System.Text.Json;
using Json.Schema;
using Sim.Simulation.Conditions;
using Sim.Simulation.Studies;

namespace Sim.Tests.Cli.Commands;

public sealed class OwnStudyTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static string Config(string name) => Path.Combine(Scratch.Root, "configs", name);

    private List<Dictionary<string, string>> Table(string example, params string[] args)
    {
        Scratch.Sim(["run", Config($"examples/{example}.yaml"), "--out", scratch["run"], .. args]).Succeeded();
        return Scratch.Sim("export", scratch["run"], "--summary").Csv;
    }

    [Fact]
    public void ANewStudyIsCheckedRunAndTabulatedAsItIs()
    {
        Scratch.Sim("new", scratch["mine"]).Succeeded();
        Scratch.Sim("new", scratch["mine"]).Refused("exists already");
        string check = Scratch.Sim("check", scratch["mine.yaml"]).Succeeded().Out;
        Assert.All(["4 cells, 2000 data sets, 8000 fits", "Expected time: about"], phrase =>
            Assert.Contains(phrase, check)
        );

        // The slope is 0.5 x 2.6^2 / (2.6^2 + 2.22).
        Assert.Matches(@"Y~X +0\.3764\n", check);
        Assert.Matches(@"missing=0\.3 +4 +0\.(29|30)\d", check);
        Scratch.Sim("run", scratch["mine.yaml"], "--reps", "10", "--out", scratch["run"]).Succeeded();
        Assert.Matches(
            @"(?s)true +mean +bias.*\nY~X\n100 +0\.1 +listwise +0\.376 .*Table fits\.",
            Scratch.Sim("tables", scratch["run"]).Succeeded().Out
        );
        Scratch.Sim("new", scratch["copy"], "--from", "savalei2017-figls").Succeeded();
        Assert.Equal(
            54,
            StudyCheck.Read(StudySource.Load(scratch["copy.yaml"]), new ConditionBuilder()).Grid.Cells.Count
        );
    }

    [Fact]
    public void TheStoredSchemaIsTheReadersAndAcceptsOnlyItsKeys()
    {
        string text = File.ReadAllText(Config(StudySchema.FileName));
        Assert.True(Scratch.Sim("schema").Out == text, "Update it: ./sim schema > configs/study.schema.json");
        JsonSchema schema = JsonSchema.FromText(text);
        bool Accepts(string yaml) =>
            schema.Evaluate(JsonSerializer.SerializeToElement(Given.Source(yaml).Tree.ToJson())).IsValid;
        Assert.All(
            [
                .. Directory.GetFiles(Config(""), "*.yaml", SearchOption.AllDirectories),
                Scratch.Fixture("files/every-key.yaml"),
            ],
            file => Assert.True(Accepts(File.ReadAllText(file)), file)
        );
        Assert.All(
            ["replications", "imputations", "correlations", "strength", "tsml", "cutoff", "margins", "within"],
            word => Assert.False(Accepts(Scratch.SmallStudy.Replace(word, word + "x")), word)
        );
    }

    [Fact]
    public void EveryCommandHasAnExample()
    {
        string[] commands =
        [
            .. Scratch
                .Sim("--help")
                .Out.Split("Commands:")[1]
                .Split('\n')
                .Where(line => line.Length > 2 && line[2] != ' ')
                .Select(line => line.Split(' ')[2]),
        ];
        Assert.True(commands.Length >= 14);
        Assert.All(commands, command =>
            Assert.Contains($"Example: sim {command}", Scratch.Sim(command, "--help").Succeeded().Out)
        );
    }

    [Fact]
    public void TheMediationExampleShowsPowerGrowingWithTheSample()
    {
        var power = Table("mediation-power", "--reps", "200").With("term=indirect", "measure=rejection").ToList();
        double Rate(string n, string a, string method) =>
            power.With($"n={n}", $"a={a}", $"method={method}").Single().Number("value");
        Assert.InRange(Rate("400", "0", "mi-norm"), 0, 0.08);
        Assert.InRange(Rate("400", "0.3", "mi-norm"), 0.95, 1);
        Assert.True(
            Rate("100", "0.3", "listwise") < Rate("100", "0.3", "mi-norm")
                && Rate("100", "0.3", "mi-norm") < Rate("200", "0.3", "mi-norm")
        );
    }

    [Fact]
    public void TheNonnormalExampleShowsWhereTsmlHolds()
    {
        var slope = Table("tsml-nonnormal", "--reps", "400").With("term=Y~X", "method=tsml").ToList();
        double Value(string shape, string measure) =>
            slope.With($"shape={shape}", "mechanism=mar", $"measure={measure}").Single().Number("value");
        Expect.Near(0.95, Value("normal", "coverage"), 0.035);
        Assert.InRange(Value("severe", "se_ratio"), 0.3, 0.85);
    }

    [RFact]
    public void FimlEqualsLavaanInEveryReplicationOfItsExample()
    {
        Table("fiml-beside-lavaan");
        var rows = Scratch.Sim("export", scratch["run"], "--replications").Csv;
        var ours = rows.With("method=fiml").ToDictionary(row => (row["n"], row["replication"], row["term"]));
        Assert.Equal(2 * 50 * 19, rows.With("method=lavaan", "status=ok").Count());
        Assert.All(rows.With("method=lavaan"), row =>
            Assert.All(["estimate", "se"], column =>
                Expect.Near(row.Number(column), ours[(row["n"], row["replication"], row["term"])].Number(column), 1e-4)
            )
        );
    }
}
