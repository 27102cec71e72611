using System.Text.Json.Nodes;
using Sim.Simulation.Kinds;
using Sim.Simulation.Store;
using static Sim.Tests.Support.Scratch;

namespace Sim.Tests.Simulation.Store;

/// <summary>Only a run's own rows count, each once, and looking at a run changes nothing.</summary>
public sealed class ProvenanceTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Run => scratch["run"];

    private string Parts => scratch["run/parts"];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("seed: 7", "seed: 8")]
    [InlineData("r: 0.3", "r: 0.5")]
    [InlineData("imputations: 3", "imputations: 4")]
    [InlineData("[40, 80]", "[30, 50]")]
    public void RowsOfAnotherStudyOrSeedAreNeverCountedAndAreSetAside(string old, string changed)
    {
        scratch.Run(SmallStudy, "run", "--shard", "1/2");
        CopyFolder(
            Path.Combine(scratch.Run(SmallStudy.Replace(old, changed), "other", "--shard", "2/2"), "parts"),
            Parts
        );

        Outputs status = Scratch.Sim("status", Run, "--check");
        Assert.Equal(1, status.Status);
        Assert.Contains("rows of another study", status.Error);

        Assert.Contains("moved to foreign/", Scratch.Sim("resume", Run).Succeeded().Error);
        Assert.Single(Directory.GetFiles(scratch["run/foreign"]));
        HasTheRowsOf(scratch.Run(SmallStudy, "whole"));
    }

    [Fact]
    public void APartOfFormatOneDoesNotCountInARunThatNeverHadIt()
    {
        string study = Fixture("format-1/study.yaml");
        Scratch.Sim("run", study, "--out", Run, "--seed", "99", "--shard", "1/2").Succeeded();
        CopyFolder(Fixture("format-1/run/parts"), Parts);
        Assert.Equal(1, Scratch.Sim("status", Run, "--check").Status);
    }

    [Fact]
    public void PartsThatWereMergedAwayLongAgoAreNotStoredTwiceWhenTheyReturn()
    {
        for (int replications = 1; replications <= 31; replications++)
        {
            scratch.Run(SmallStudy, "run", "--reps", $"{replications}", "--methods", "acml");
            if (replications == 15)
            {
                CopyFolder(Parts, scratch["old"]);
            }
        }
        Assert.Single(Directory.GetFiles(Parts));
        CopyFolder(scratch["old"], Parts);

        Scratch.Sim("resume", Run).Succeeded();

        Assert.Single(Directory.GetFiles(Parts));
        HasTheRowsOf(scratch.Run(SmallStudy, "whole", "--reps", "31", "--methods", "acml"));
    }

    [Fact]
    public void AReaderFollowsRowsIntoThePartThatTheyWereMergedInto()
    {
        for (int replications = 1; replications <= 15; replications++)
        {
            scratch.Run(SmallStudy, "run", "--reps", $"{replications}", "--methods", "acml");
        }
        using RunFolder reader = RunFolder.Open(Run);
        Assert.Equal(15, reader.Store.Parts.Count);
        scratch.Run(SmallStudy, "run", "--reps", "16", "--methods", "acml");

        Batch batch = Assert.Single(reader.Store.Read(reader.Grid.Cells[0]));

        Assert.Equal(Enumerable.Range(1, 16), batch.Blocks.Single().Fits.Select(fit => fit.Replication));
    }

    [Fact]
    public void ReadingLeavesTheSummaryAloneWhenPartsHaveGone()
    {
        scratch.Run(SmallStudy, "run", "--reps", "5");
        string first = Directory.GetFiles(Parts).Single();
        scratch.Run(SmallStudy, "run");
        string tables = Scratch.Sim("tables", Run).Out;
        File.Delete(first);
        Dictionary<string, byte[]> before = Contents(Run);

        Assert.All(
            [
                ["tables"],
                ["status"],
                (string[])["export", "--summary"],
            ],
            command => Assert.Contains("made from 144 fits", Scratch.Sim([.. command, Run]).Succeeded().Error)
        );

        Assert.Equal(before, Contents(Run));
        Directory.Delete(Parts, recursive: true);
        Assert.Equal(tables, Scratch.Sim("tables", Run).Out);
    }

    [Fact]
    public void ARefusedRunLeavesAnArchiveAsItWas()
    {
        scratch.Run(SmallStudy, "run");
        Directory.Delete(Parts, recursive: true);
        Directory.Delete(scratch["run/locks"], recursive: true);
        Dictionary<string, byte[]> before = Contents(Run);

        Scratch.Sim("run", scratch["study.yaml"], "--out", Run).Refused("only its summary");

        Assert.Equal(before, Contents(Run));
    }

    [Fact]
    public void AnArchiveWithAnotherRunsSummaryIsRefused()
    {
        scratch.Run(SmallStudy, "run");
        Directory.Delete(Parts, recursive: true);
        string other = scratch.Run(SmallStudy, "other", "--seed", "8");
        File.Copy(Path.Combine(other, "summary.parquet"), scratch["run/summary.parquet"], overwrite: true);

        Scratch.Sim("tables", Run).Refused("the summary is not of the study");
    }

    [Fact]
    public void TheManifestHoldsResolvedOptionsAndARunGoesOnWithItsOwnDefaults()
    {
        string threeDonors = SmallStudy.Replace("imputations: 3", "imputations: 3, donors: 3");
        scratch.Run(threeDonors, "run", "--reps", "5");
        JsonNode manifest = JsonNode.Parse(File.ReadAllText(scratch["run/manifest.json"]));
        JsonNode method = manifest["methods"].AsArray().Single(each => (string)each["id"] == "mi-pmm");
        Assert.Equal(
            ("3", "5", Corrections.RevisionOf("mi-pmm")),
            ((string)method["options"][0]["donors"], (string)method["options"][0]["sweeps"], (int)method["revision"])
        );

        // The run as a version with a default of three donors would have stored it.
        method["defaults"]["donors"] = "3";
        manifest["study"]["methods"][2].AsObject().Remove("donors");
        scratch.Write("run/manifest.json", manifest.ToJsonString());
        Outputs grown = Scratch.Sim("run", scratch.Write("study.yaml", SmallStudy), "--out", Run).Succeeded();

        Assert.Contains("mi-pmm goes on with 'donors: 3'", grown.Error);
        Assert.False(Directory.Exists(scratch["run/foreign"]));
        HasTheRowsOf(scratch.Run(threeDonors, "whole"));
        Scratch.Sim("run", Run, "--out", scratch["copy"]).Succeeded();
        HasTheRowsOf(scratch["copy"]);
    }

    [Fact]
    public void ExportSelectsCellsAndMethods()
    {
        scratch.Run(SmallStudy, "run");
        Assert.All(["--replications", "--summary"], rows =>
        {
            var all = Scratch.Sim("export", Run, rows).Succeeded().Csv;
            var chosen = Scratch.Sim("export", Run, rows, "--where", "n=80;missing=0.3", "--methods", "tsml").Csv;
            Assert.NotEmpty(chosen);
            Assert.Equal(
                all.Where(row => row["n"] == "80" && row["missing"] == "0.30" && row["method"] is "tsml" or ""),
                chosen
            );
        });
        Scratch.Sim("export", Run, "--summary", "--where", "n=81").Refused("no level '81'");
    }

    private static Dictionary<string, byte[]> Contents(string folder) =>
        Directory.GetFiles(folder, "*", SearchOption.AllDirectories).ToDictionary(file => file, File.ReadAllBytes);

    /// <summary>The export would hide a row that is stored twice, so DuckDB counts the rows of the files too.</summary>
    private void HasTheRowsOf(string other)
    {
        string rows = Rows(other);
        Assert.Equal(rows, Rows(Run));
        object stored = DuckDb.Query("select count(*) from read_parquet(?)", Path.Combine(Parts, "*.parquet"))[0][0];
        Assert.Equal(rows.Count('\n') - 1L, stored);
    }
}
