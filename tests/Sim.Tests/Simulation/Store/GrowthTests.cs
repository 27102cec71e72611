using static Sim.Tests.Support.Scratch;

namespace Sim.Tests.Simulation.Store;

public sealed class GrowthTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private Outputs Run(string study, params string[] args) =>
        Scratch.Sim(["run", scratch.Write("study.yaml", study), "--out", scratch["run"], .. args]);

    [Fact]
    public void OnlyWhatIsNewIsComputedAndAskingForLessDeletesNothing()
    {
        string wider = SmallStudy.Replace("[40, 80]", "[20, 40, 80]").Replace("[acml,", "[listwise, acml,");
        Run(SmallStudy).Succeeded();
        const int FitsBefore = 4 * 3 * 12;
        const int FitsAfter = 6 * 4 * 13;
        Assert.Contains($"of {FitsAfter - FitsBefore} fits (100%)", Run(wider, "--reps", "13").Succeeded().Error);
        string rows = Rows(scratch.Run(wider, "whole", "--reps", "13"));
        Assert.Equal(rows, Rows(scratch["run"]));
        string narrower = SmallStudy.Replace("[40, 80]", "[80]").Replace("A small", "Another");
        Assert.Contains("Nothing is missing", Run(narrower, "--reps", "2").Succeeded().Error);
        Assert.Equal(rows.Split('\n').Order(), Rows(scratch["run"]).Split('\n').Order());
        Assert.Contains("Nothing is missing", Run(wider, "--reps", "13").Succeeded().Error);
        Directory.Delete(scratch["run/parts"], recursive: true);
        Scratch.Sim("resume", scratch["run"]).Succeeded();
        Assert.Equal(rows, Rows(scratch["run"]));
    }

    [Theory]
    [InlineData("seed: 7", "seed: 8", "seed was 7 and is now 8")]
    [InlineData("r: 0.3", "r: 0.31", "population.correlations[1].r was 0.3 and is now 0.31")]
    [InlineData("imputations: 3", "imputations: 4", "methods.mi-pmm.imputations was 3 and is now 4")]
    [InlineData("strength: 0.8", "strength: 0.8, tail: both", "missingness[1].tail was not given and is now both")]
    [InlineData("model: Y ~ X", "model: Y ~ b*X", "model was Y ~ X")]
    [InlineData("factors:", "factors:\n  extra: [1]", "the factors were [missing, n]")]
    [InlineData("factors:", "common_random_numbers: [n]\nfactors:", "random numbers")]
    public void AChangeThatWouldAlterStoredRowsIsRefusedByName(string old, string changed, string phrase)
    {
        Run(SmallStudy).Succeeded();
        string manifest = File.ReadAllText(scratch["run/manifest.json"]);
        Run(SmallStudy.Replace(old, changed)).Refused(phrase);
        Assert.Equal(manifest, File.ReadAllText(scratch["run/manifest.json"]));
    }

    [Fact]
    public void NewTablesApplyToStoredResultsEvenWithoutTheParts()
    {
        Run(SmallStudy).Succeeded();
        const string NewTable = "  - { id: new, title: Spread, targets: [Y~1], measures: [ese], rows: [missing] }";
        string study = scratch.Write("new.yaml", SmallStudy + NewTable);
        string[] command = ["tables", scratch["run"], "--study", study, "--table", "new"];
        string withParts = Scratch.Sim(command).Succeeded().Out;
        Assert.Contains("Table new. Spread", withParts);
        Directory.Delete(scratch["run/parts"], recursive: true);
        Assert.Equal(withParts, Scratch.Sim(command).Succeeded().Out);
        string changed = scratch.Write("new.yaml", SmallStudy.Replace("r: 0.3", "r: 0.2"));
        Scratch.Sim("tables", scratch["run"], "--study", changed).Refused("was 0.3");
    }
}
