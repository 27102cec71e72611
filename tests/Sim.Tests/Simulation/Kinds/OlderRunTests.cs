using System.Text.Json.Nodes;
using Sim.Simulation.Conditions;
using Sim.Simulation.Running;
using Sim.Simulation.Store;
using static Sim.Tests.Support.Scratch;

namespace Sim.Tests.Simulation.Kinds;

/// <summary>An earlier release made Fixtures/old-defaults: a run of two replications, and the rows of four.</summary>
public sealed class OlderRunTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ARunGoesOnWithFixedNodesAndWithoutImproperImputations()
    {
        string run = scratch["run"];
        CopyFolder(Fixture("old-defaults/run"), run);
        Outputs grown = Scratch.Sim("run", Fixture("old-defaults/study.yaml"), "--out", run, "--reps", "4").Succeeded();
        Assert.Contains("lms goes on with 'nodes: 16'", grown.Error);
        Assert.Contains("mi-norm goes on with 'improper: drop'", grown.Error);

        var expected = Csv.Parse(File.ReadAllText(Fixture("old-defaults/four-replications.csv")));
        var actual = Scratch.Sim("export", run, "--replications").Succeeded().Csv;
        Assert.Contains(expected.With("term=imputations"), row =>
            row.Number("replication") > 2 && row.Number("estimate") < 20
        );
        Assert.Equal(
            expected.Select(row => (row["term"], row["status"])),
            actual.Select(row => (row["term"], row["status"]))
        );
        Expect.Each(expected.Zip(actual).Where(pair => pair.First["estimate"] != ""), pair =>
            Expect.Near(pair.First.Number("estimate"), pair.Second.Number("estimate"), 1e-5, pair.First["term"])
        );
    }

    [Theory]
    [InlineData("[[a], [b], []]", "F =~ a + b + c", false)]
    [InlineData("[[a], [b]]", "F =~ a + b + c", true)]
    [InlineData("[[a], [b], []]", "F =~ NA*a + b + c; F ~~ 1*F", true)]
    public void OldRowsAreKeptApartOnlyWhereACorrectionConcernsThem(string forms, string model, bool isConcerned)
    {
        string study = $$"""
            replications: 2
            population: { kind: normal, n: 90, variables: [a, b, c], correlations: [{ within: [a, b, c], r: 0.5 }] }
            missingness: [{ kind: forms, omit: {{forms}} }]
            model: {{model}}
            methods: [mi-norm]
            """;
        Assert.Equal(isConcerned, WarningsAsArchiveOfRevision1(study).Length > 0);
    }

    [Theory]
    [InlineData(500, 0.5, "F =~ a + b + c + d", "")]
    [InlineData(15, 0.1, "F =~ a + b + c + d", "gave up after one start")]
    [InlineData(500, 0.5, "a ~ b + c + d", "")]
    [InlineData(500, 0.5, "a ~~ b; b ~~ c; c ~~ d", "only entry by entry")]
    public void AnOlderSearchMattersWhereItFailedOrCouldMissAnImproperMatrix(
        int n,
        double r,
        string model,
        string fault
    )
    {
        string[] warnings = WarningsAsArchiveOfRevision1(
            $$"""
            replications: 20
            population: { kind: normal, n: {{n}}, variables: [a, b, c, d], correlations: [{ within: [a, b, c, d], r: {{r}} }] }
            model: {{model}}
            methods: [ml]
            """
        );
        Assert.Equal(fault == "" ? 0 : 1, warnings.Length);
        Assert.Contains(fault, string.Concat(warnings));
    }

    private string[] WarningsAsArchiveOfRevision1(string study)
    {
        string run = scratch.Run(study, "run");
        Directory.Delete(Path.Combine(run, "parts"), recursive: true);
        JsonNode manifest = JsonNode.Parse(File.ReadAllText(scratch["run/manifest.json"]));
        manifest["methods"][0]["revision"] = 1;
        scratch.Write("run/manifest.json", manifest.ToJsonString());
        using RunFolder archive = RunFolder.Open(run);
        using var builder = new ConditionBuilder();
        return [.. new OutdatedMethods(archive, builder).Warnings];
    }
}
