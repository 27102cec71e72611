using Sim.Simulation.Grids;
using Sim.Simulation.Running;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using static Sim.Tests.Support.Scratch;

namespace Sim.Tests.Simulation.Store;

public sealed class GrowthTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private Outputs Run(string study, params string[] args) =>
        Scratch.Sim(["run", scratch.Write("study.yaml", study), "--out", scratch["run"], .. args]);

    private Dictionary<string, int> Replications(string run) =>
        Scratch
            .Sim("export", scratch[run], "--replications")
            .Csv.GroupBy(row => $"{row["n"]};{row["missing"]}")
            .ToDictionary(cell => cell.Key, cell => (int)cell.Max(row => row.Number("replication")));

    [Fact]
    public void OnlyWhatIsNewIsComputedAndAskingForLessDeletesNothing()
    {
        string wider = SmallStudy.Replace("[40, 80]", "[20, 40, 80]").Replace("[acml,", "[listwise, acml,");
        Run(SmallStudy).Succeeded();
        Assert.Contains($"of {6 * 4 * 13 - 4 * 3 * 12} fits (100%)", Run(wider, "--reps", "13").Succeeded().Error);
        string rows = Rows(scratch.Run(wider, "whole", "--reps", "13"));
        Assert.Equal(rows, Rows(scratch["run"]));
        Assert.Contains(
            "Nothing is missing",
            Run(SmallStudy.Replace("[40, 80]", "[80]").Replace("A small", "Another"), "--reps", "2").Succeeded().Error
        );
        Assert.Equal(rows.Split('\n').Order(), Rows(scratch["run"]).Split('\n').Order());
        Directory.Delete(scratch["run/parts"], recursive: true);
        Scratch.Sim("resume", scratch["run"]).Succeeded();
        Assert.Equal(rows.Split('\n').Order(), Rows(scratch["run"]).Split('\n').Order());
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
        string[] command =
        [
            "tables",
            scratch["run"],
            "--study",
            scratch.Write(
                "new.yaml",
                SmallStudy + "  - { id: new, title: Spread, targets: [Y~1], measures: [ese], rows: [missing] }"
            ),
            "--table",
            "new",
        ];
        string withParts = Scratch.Sim(command).Succeeded().Out;
        Assert.Contains("Table new. Spread", withParts);
        Directory.Delete(scratch["run/parts"], recursive: true);
        Assert.Equal(withParts, Scratch.Sim(command).Succeeded().Out);
        Scratch
            .Sim("tables", scratch["run"], "--study", scratch.Write("new.yaml", SmallStudy.Replace("r: 0.3", "r: 0.2")))
            .Refused("was 0.3");
    }

    [Fact]
    public void AGoalAddsBlocksUntilTheErrorIsSmallEnoughOrTheCapIsReached()
    {
        string[] goal = ["--until-mcse", "bias:Y~X=0.017", "--block", "10", "--max-reps", "65"];
        Assert.Contains("the cap on replications", Run(SmallStudy, goal).Succeeded().Error);
        Dictionary<string, int> reached = Replications("run");
        Assert.Equal(65, reached["40;0.30"]);
        int stop = reached["80;0.1"];
        double Largest(int replications) =>
            Scratch
                .Sim(
                    "export",
                    scratch.Run(SmallStudy, $"first{replications}", "--reps", $"{replications}"),
                    "--summary"
                )
                .Csv.With("n=80", "missing=0.1", "term=Y~X", "measure=bias")
                .Max(row => row.Number("mcse"));
        Assert.Equal(2, stop % 10);
        Assert.InRange(0.017, Largest(stop), Largest(stop - 10));

        // Cut short at once and then resumed, it reaches the same rows.
        Assert.Equal(
            130,
            Scratch.Sim(["run", scratch["study.yaml"], "--out", scratch["cut"], "--max-time", "0.001", .. goal]).Status
        );
        Scratch.Sim("resume", scratch["cut"]).Succeeded();
        Assert.Equal(Rows(scratch["run"]), Rows(scratch["cut"]));
        Run(SmallStudy, "--until-mcse", "bias:Y~Z=0.1").Refused("'Y~Z'");
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(3, true)]
    [InlineData(11, false)]
    public void ShardsGiveTheRowsOfOneRunInOneFolderOrMergedFromSeveral(int count, bool apart)
    {
        string[] folders =
        [
            .. Enumerable
                .Range(1, count)
                .Select(shard =>
                    scratch.Run(SmallStudy, apart ? $"shard{shard}" : "run", "--shard", $"{shard}/{count}")
                ),
        ];
        if (apart)
        {
            Assert.Contains(
                "unfinished",
                Scratch.Sim("merge", folders[0], folders[1], "--out", scratch["run"]).Succeeded().Out
            );
            Assert.Contains("complete", Scratch.Sim("merge", scratch["run"], folders[2], folders[1]).Succeeded().Out);
            Scratch
                .Sim("merge", scratch["run"], scratch.Run(SmallStudy, "other", "--seed", "1"))
                .Refused("seed was 7 and is now 1");
        }
        Assert.True(File.Exists(scratch["run/summary.parquet"]));
        Assert.Equal(Rows(scratch.Run(SmallStudy, "whole")), Rows(scratch["run"]));
        Assert.Equal(
            Rows(scratch["run"]).Count('\n') - 1L,
            DuckDb.Query("select count(*) from read_parquet(?)", scratch["run/parts/*.parquet"])[0][0]
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(100)]
    public void ShardsCoverAPlanOnceAndShareItsCost(int count)
    {
        Grid grid = new Study(StudySource.Load("chen2020")).Grid;
        Assignment[][] shards =
        [
            .. Enumerable
                .Range(1, count)
                .Select(number => new Shard(number, count).Assignments(grid, Plan.Of(grid, new Request())).ToArray()),
        ];
        Assert.All(shards.SelectMany(shard => shard).GroupBy(piece => piece.Cell.Key), cell =>
            Assert.Equal(Enumerable.Range(1, cell.First().Step), cell.Select(piece => piece.First).Order())
        );

        // Imputation costs about ten times the other methods together, in proportion to the cases.
        double[] costs =
        [
            .. shards.Select(shard =>
                shard.Sum(piece =>
                    piece.Cell.At["n"].Value.Number() * (piece.Cell.Methods.Count > 3 ? 11 : 1) / piece.Step
                )
            ),
        ];
        Assert.InRange(costs.Max() / costs.Average(), 1 - 1e-9, count > 8 ? 1.12 : 1 + 1e-9);
    }

    [Fact]
    public void ADryRunShowsOnlyTheGapsAndKeepsAnOddFolderNameAsText()
    {
        string folder = scratch.Run(SmallStudy, "it's a \"run\" $(x) 100%", "--shard", "2/4");
        string[] submit =
        [
            "submit",
            scratch["study.yaml"],
            "--slurm",
            "--tasks",
            "4",
            "--dry-run",
            "--partition",
            "a b",
            "--time",
            "10",
            "--mem",
            "1G",
            "--account",
            "lab",
        ];
        string shown = Scratch.Sim([.. submit, "--out", folder]).Succeeded().Out;
        Assert.Contains(
            $"resume '{scratch.Folder}/it'\\''s a \"run\" $(x) 100%' --shard \"$SLURM_ARRAY_TASK_ID/4\"",
            shown
        );
        Assert.All(
            [
                "--array=1,3-4 ",
                "100%%/slurm/task-%a.log",
                "'--partition=a b' --time=10 --mem=1G --account=lab",
                "--dependency=afterany:",
            ],
            part => Assert.Contains(part, shown)
        );
        Assert.Contains("--array=1-4 ", Scratch.Sim([.. submit, "--out", scratch["new"]]).Succeeded().Out);
        Assert.False(Directory.Exists(scratch["new"]));
    }
}
