using Sim.Numerics;
using static Sim.Tests.Support.Scratch;

namespace Sim.Tests.Simulation.Running;

/// <summary>Whatever happens to a run, it ends with exactly the rows of an unbroken one.</summary>
public sealed class FaultTests(UnbrokenRun unbroken) : IClassFixture<UnbrokenRun>, IDisposable
{
    private const int Interrupted = 130;
    private const int Killed = 137;

    private readonly Scratch scratch = new();

    private string Run => scratch["run"];

    private string[] Command => ["run", scratch.Write("study.yaml", UnbrokenRun.Study), "--out", Run];

    private string PartsFolder => Path.Combine(Run, "parts");

    private string[] Parts => Directory.Exists(PartsFolder) ? Directory.GetFiles(PartsFolder, "*.parquet") : [];

    public void Dispose() => scratch.Dispose();

    /// <summary>
    /// The export would hide a row that is stored twice, so DuckDB counts the rows of the files as well.
    /// </summary>
    private void HasTheUnbrokenRows()
    {
        Assert.True(unbroken.Rows == Rows(Run), "the rows differ");
        object stored = DuckDb.Query("select count(*) from read_parquet(?)", Path.Combine(PartsFolder, "*.parquet"))[0][
            0
        ];
        Assert.Equal(unbroken.Rows.Count('\n') - 1L, stored);
    }

    /// <summary>The signal comes before the first timed save, so only the signal can have saved the rows.</summary>
    [LinuxFact]
    public void SignalsSaveFinishedWork()
    {
        string calls = scratch["calls"];
        scratch.Write(
            "slow.sh",
            $$"""
            printf '@sim\tdone\tok\n'
            while read a b rows c; do
              i=0; while [ $i -le $rows ]; do read line; i=$((i+1)); done
              echo >>'{{calls}}'; sleep 0.02; printf '@sim\testimate\tx~1\t0.1\t0.2\n@sim\tdone\tok\n'
            done
            """
        );
        string study = scratch.Write(
            "slow.yaml",
            """
            population: { kind: normal, n: 2, variables: x }
            methods: [{ kind: external, command: [sh], script: slow.sh, terms: [x~1] }]
            """
        );
        foreach (string signal in (string[])["INT", "TERM"])
        {
            File.WriteAllText(calls, "");
            using var process = new SimProcess(["run", study, "--out", scratch[signal], "--workers", "1"]);
            process.WaitUntil(() => new FileInfo(calls).Length >= 4);
            long finished = new FileInfo(calls).Length - 1;
            process.Signal(signal);
            Outputs stopped = process.Finish();

            Assert.Equal(Interrupted, stopped.Status);
            Assert.Contains("sim resume", stopped.Error);
            Assert.InRange(Csv.Parse(Rows(scratch[signal])).Count, Math.Max(3, finished), 999);
            Assert.Contains("This run is unfinished", Scratch.Sim("tables", scratch[signal]).Succeeded().Out);
        }
    }

    /// <summary>Each process is asked for far more than it can do, so every kill meets a live one.</summary>
    [LinuxFact]
    public void KillsAtSeededMomentsLoseNothingAndLeaveNoLock()
    {
        RandomStream random = RandomStream.FromSeed(6);
        string[] saved = [];
        for (int kill = 0; kill < 4; kill++)
        {
            // The first kills fall anywhere from start-up on, and the later ones around the writing of a part.
            bool isEarly = kill < 2;
            string[] before = Parts;
            using var process = new SimProcess([.. Command, "--reps", "1000000"]);
            process.WaitUntil(() =>
                isEarly || File.Exists(Path.Combine(PartsFolder, ".all.tmp")) || Parts.Length > before.Length
            );
            Thread.Sleep(random.Below(isEarly ? 3000 : 300));
            process.Signal("KILL");
            Assert.Equal(Killed, process.Finish().Status);
            Assert.Subset(Parts.ToHashSet(), saved.ToHashSet());
            saved = Parts;
        }
        Scratch.Sim(Command).Succeeded();

        Assert.Equal(
            Scratch.Sim("export", unbroken.Folder, "--summary").Out,
            Scratch.Sim("export", Run, "--summary").Succeeded().Out
        );
        Assert.Subset(Rows(Run).Split('\n').ToHashSet(), unbroken.Rows.Split('\n').ToHashSet());
        object stored = DuckDb.Query("select count(*) from read_parquet(?)", Path.Combine(PartsFolder, "*.parquet"))[0][
            0
        ];
        Assert.Equal(Rows(Run).Count('\n') - 1L, stored);
    }

    [LinuxFact]
    public void ProcessesOnOneFolderNeverStoreARowTwice()
    {
        string[] command = Command;
        using var first = new SimProcess(command);
        using var second = new SimProcess(command);
        using var third = new SimProcess([.. command, "--shard", "1/2"]);
        Assert.All([first, second, third], process => process.Finish().Succeeded());
        HasTheUnbrokenRows();
    }

    [LinuxFact]
    public void AWriteThatFailsGivesAClearErrorAndARunThatResumes()
    {
        // The runtime maps its code through a file, which the limit on file size would also hit.
        using var process = new SimProcess(
            Command,
            "trap '' XFSZ; ulimit -f 100; export DOTNET_EnableWriteXorExecute=0"
        );
        Outputs failed = process.Finish();
        Assert.Equal(1, failed.Status);
        Assert.Contains("the results cannot be written", failed.Error);
        Assert.DoesNotContain("   at ", failed.Error);
        Scratch.Sim("resume", Run).Succeeded();
        HasTheUnbrokenRows();
    }

    [Fact]
    public void ATimeLimitStopsARunThatThenResumes()
    {
        Assert.Equal(Interrupted, Scratch.Sim([.. Command, "--max-time", "0.001s"]).Status);
        Scratch.Sim("resume", Run, "--max-time", "1:00:00").Succeeded();
        HasTheUnbrokenRows();
    }

    [Fact]
    public void DamagedPartsAreReportedSetAsideAndComputedAgain()
    {
        CopyFolder(unbroken.Folder, Run);
        string[] parts = Parts;
        byte[] flipped = File.ReadAllBytes(parts[0]);
        flipped[flipped.Length / 2] ^= 4;
        File.WriteAllBytes(parts[0], flipped);
        File.WriteAllBytes(parts[1], File.ReadAllBytes(parts[1])[..1000]);
        File.WriteAllBytes(parts[2], []);
        Outputs status = Scratch.Sim("status", Run).Succeeded();
        Assert.Contains("unfinished", status.Out);
        Assert.All(parts[..3], part => Assert.Contains(Path.GetFileName(part), status.Error));
        Assert.Contains("moved to damaged/", Scratch.Sim("resume", Run).Succeeded().Error);
        Assert.Equal(3, Directory.GetFiles(Path.Combine(Run, "damaged")).Length);
        HasTheUnbrokenRows();
    }

    [Fact]
    public void ASummaryThatIsMissingCutOrAlteredIsMadeAgain()
    {
        string path = Path.Combine(scratch.Run(SmallStudy, "run"), "summary.parquet");
        string expected = Scratch.Sim("export", Run, "--summary").Out;
        byte[] whole = File.ReadAllBytes(path);
        File.Delete(path);
        Assert.Equal(expected, Scratch.Sim("export", Run, "--summary").Out);
        List<byte[]> damagedCopies = [];
        for (int k = 1; k <= 12; k++)
        {
            byte[] flipped = [.. whole];
            flipped[whole.Length * k / 13] ^= 1;
            damagedCopies.Add(flipped);
        }
        damagedCopies.Add(whole[..500]);
        foreach (byte[] damaged in damagedCopies)
        {
            File.WriteAllBytes(path, damaged);
            Assert.Equal(expected, Scratch.Sim("export", Run, "--summary").Out);
        }
    }

    [Fact]
    public void SmallPartsAreMergedAndACrashInMidMergeDoublesNothing()
    {
        for (int replications = 1; replications <= 15; replications++)
        {
            scratch.Run(SmallStudy, "run", "--reps", $"{replications}");
        }
        CopyFolder(PartsFolder, scratch["old"]);
        string rows = Rows(scratch.Run(SmallStudy, "run", "--reps", "16"));
        Assert.Single(Parts);
        Assert.Equal(Rows(scratch.Run(SmallStudy, "whole", "--reps", "16")), rows);
        CopyFolder(scratch["old"], PartsFolder);
        Assert.Equal(rows, Rows(Run));
        Scratch.Sim("resume", Run).Succeeded();
        Assert.Single(Parts);
    }
}
