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
        Study copy = StudyCheck.Read(StudySource.Load(scratch["copy.yaml"]), new ConditionBuilder());
        Assert.Equal(54, copy.Grid.Cells.Count);
    }

    [Fact]
    public void TheStoredSchemaIsTheReadersAndAcceptsOnlyItsKeys()
    {
        string text = File.ReadAllText(Config(StudySchema.FileName));
        Assert.True(Scratch.Sim("schema").Out == text, "Update it: ./sim schema > configs/study.schema.json");
        JsonSchema schema = JsonSchema.FromText(text);
        bool Accepts(string yaml) =>
            schema.Evaluate(JsonSerializer.SerializeToElement(Given.Source(yaml).Tree.ToJson())).IsValid;
        string[] configs = Directory.GetFiles(Config(""), "*.yaml", SearchOption.AllDirectories);
        Assert.NotEmpty(configs);
        Assert.True(Accepts(Scratch.SmallStudy));
        string[] files = [.. configs, Scratch.Fixture("files/every-key.yaml")];
        Assert.All(files, file => Assert.True(Accepts(File.ReadAllText(file)), file));
        string[] words =
        [
            "replications",
            "imputations",
            "correlations",
            "strength",
            "tsml",
            "cutoff",
            "margins",
            "within",
        ];
        Assert.All(words, word => Assert.False(Accepts(Scratch.SmallStudy.Replace(word, word + "x")), word));
    }
}
