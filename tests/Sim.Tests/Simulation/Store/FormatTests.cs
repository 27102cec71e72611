using Sim.Models.Files;
using Sim.Simulation.Store;
using Sim.Simulation.Yaml;
using static Sim.Tests.Support.Scratch;

namespace Sim.Tests.Simulation.Store;

/// <summary>
/// The stored format. Fixtures/format-1 must never be made again: every later release has to open it as it is.
/// </summary>
public sealed class FormatTests : IDisposable
{
    private readonly Scratch scratch = new();

    public FormatTests() => CopyFolder(Fixture("format-1/run"), Run);

    private string Run => scratch["run"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ARunOfVersionOneOpensWholeAndGrows()
    {
        string rows = File.ReadAllText(Fixture("format-1/replications.csv"));
        string tables = File.ReadAllText(Fixture("format-1/tables.txt"));
        Assert.Equal(rows, Rows(Run));
        Assert.Equal(tables, Scratch.Sim("tables", Run).Succeeded().Out);
        Assert.Contains("agrees", Scratch.Sim("compare", Run).Succeeded().Out);
        Outputs grown = Scratch.Sim("run", Fixture("format-1/study.yaml"), "--out", Run, "--reps", "9").Succeeded();
        Assert.Contains("The manifest records both", grown.Error);
        Assert.Subset(Rows(Run).Split('\n').ToHashSet(), rows.Split('\n').ToHashSet());
        Manifest migrated = Manifest.Read(Path.Combine(Run, "manifest.json"));
        Assert.Equal((Manifest.FormatVersion, 2), (migrated.Version, migrated.Programs.Count));
        Assert.Equal(9, Csv.Parse(Rows(Run)).Max(row => row.Number("replication")));
        Assert.Contains("This run is complete", Scratch.Sim("status", Run).Succeeded().Out);
        Assert.False(Directory.Exists(scratch["run/foreign"]));
    }

    /// <summary>A default that changes needs the old value as its key's Original, or old runs would change.</summary>
    [Fact]
    public void TheDefaultsOfVersionOneAreKept()
    {
        Node released = YamlReader.Parse(TextFile.Read(Fixture("format-1-defaults.yaml")));
        Assert.NotEmpty(released.Entries);
        Assert.All(released.Entries, kind =>
        {
            MapNode kept = Defaults.Original(Recipes.KeysOf(kind.Key));
            Assert.All(kind.Value.Entries, key => Assert.Equal(key.Value.Canonical, kept[key.Key]?.Canonical));
        });
    }

    /// <summary>A later release must derive the same origins from the manifest, or it would disown the rows.</summary>
    [Fact]
    public void ARunOfVersionTwoOpensWholeWithOrWithoutItsParts()
    {
        string run = scratch["second"];
        CopyFolder(Fixture("format-2/run"), run);
        string tables = File.ReadAllText(Fixture("format-2/tables.txt"));
        Outputs status = Scratch.Sim("status", run, "--check").Succeeded();
        Assert.Equal("", status.Error);
        Assert.Equal(tables, Scratch.Sim("tables", run).Succeeded().Out);

        Directory.Delete(Path.Combine(run, "parts"), recursive: true);
        File.Copy(Fixture("format-2/run/summary.parquet"), Path.Combine(run, "summary.parquet"), overwrite: true);
        Assert.Equal(tables, Scratch.Sim("tables", run).Succeeded().Out);
    }

    [Fact]
    public void ItsSummaryAloneGivesTheTables()
    {
        Directory.Delete(Path.Combine(Run, "parts"), recursive: true);
        Assert.Equal(File.ReadAllText(Fixture("format-1/tables.txt")), Scratch.Sim("tables", Run).Succeeded().Out);
        Scratch.Sim("export", Run, "--replications").Refused("only its summary");
    }

    [Fact]
    public void ItsRowsAreStillWhatItsManifestGives()
    {
        var stored = Csv.Parse(File.ReadAllText(Fixture("format-1/replications.csv")));
        Directory.Delete(Path.Combine(Run, "parts"), recursive: true);
        Scratch.Sim("resume", Run).Succeeded();

        // A goal is now judged on more replications than format 1 stopped at, so there can be more rows.
        HashSet<string> addresses = [.. stored.Select(Address)];
        var again = Csv.Parse(Rows(Run)).FindAll(row => addresses.Contains(Address(row)));
        static string Address(Dictionary<string, string> row) =>
            string.Join(',', row.Where(field => field.Key is not ("estimate" or "se" or "df" or "lower" or "upper")));
        Assert.Equal(stored.Select(Address), again.Select(Address));
        var pairs = stored.Zip(again).Where(pair => pair.First["estimate"] != "").ToList();
        Assert.NotEmpty(pairs);
        Assert.All(pairs, pair => Expect.Near(pair.First.Number("estimate"), pair.Second.Number("estimate"), 1e-6));
    }

    [Theory]
    [InlineData("\"format_version\": 1", "\"format_version\": 99", "Install a newer Sim")]
    [InlineData("\"requests\"", "\"requests", "the manifest is damaged")]
    public void ANewerOrDamagedManifestIsRefused(string old, string changed, string phrase)
    {
        scratch.Write("run/manifest.json", File.ReadAllText(scratch["run/manifest.json"]).Replace(old, changed));
        Assert.All(["status", "resume", "tables"], command =>
            Scratch.Sim(command, Run).Refused("manifest.json", phrase)
        );
    }

    [Fact]
    public void DuckDbReadsPartsAndSummaryWithTheFactorsAsTypedColumns()
    {
        string study = File.ReadAllText(Fixture("format-1/study.yaml"));
        string run = scratch.Run(study.Replace("paper.csv", Fixture("format-1/paper.csv")), "new");
        string parts = Path.Combine(run, "parts", "*.parquet");
        string summary = Path.Combine(run, "summary.parquet");

        const string Types = "select typeof(n), typeof(missing), typeof(tail) from read_parquet(?) limit 1";
        Assert.All([parts, summary], files =>
            Assert.Equal(["INTEGER", "DOUBLE", "VARCHAR"], DuckDb.Query(Types, files)[0])
        );

        const string Where = "n = 40 and missing = 0.3 and tail = 'both' and method = 'tsml' and term = 'Y~X'";
        const string MeanOfParts = $"select avg(estimate) from read_parquet(?) where {Where} and status = 'ok'";
        const string MeanInSummary = $"select value from read_parquet(?) where {Where} and measure = 'mean'";
        double expected = (double)DuckDb.Query(MeanOfParts, parts)[0][0];
        Expect.Near(expected, (double)DuckDb.Query(MeanInSummary, summary)[0][0], 1e-12);

        const string NullsAndNans =
            "select count(*) > count(se), count(*) filter (isnan(estimate) or isnan(se)) from read_parquet(?)";
        Assert.Equal([true, 0L], DuckDb.Query(NullsAndNans, parts)[0]);
    }
}
