using Sim.Cli.Slurm;

namespace Sim.Tests.Cli.Slurm;

/// <summary>Against stand-ins for sbatch and squeue. .ci/slurm runs a real cluster.</summary>
public sealed class SubmitTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [LinuxFact]
    public void OnlyTasksThatNoneInTheQueueWillFinishAreSent()
    {
        Assert.Contains("--array=1-4%2 ", Submit("", "--max-running", "2"));
        string name = File.ReadAllText(scratch["squeue.log"])
            .Split(' ')
            .First(word => word.StartsWith("--name=", StringComparison.Ordinal));
        const string Queue = "7 1 RUNNING\n7 2 PENDING\n7 3 COMPLETING\n";

        Assert.Contains("--array=3-4 ", Submit(Queue));
        string grown = Submit(Queue, "--reps", "20");

        Assert.Contains("--array=1,3-4 ", grown);
        Assert.Contains("--dependency=afterany:7:8 ", grown);
        Assert.All(File.ReadAllLines(scratch["squeue.log"]), call => Assert.Contains($"--all --array {name} ", call));
    }

    [Theory]
    [InlineData("30", "30", "30 min 0 s")]
    [InlineData("1:30", "1:30", "1 min 30 s")]
    [InlineData("2-12", "2-12", "60 h 0 min")]
    [InlineData("12h", "720", "12 h 0 min")]
    public void ATimeLimitIsEchoedAsSlurmReadsIt(string given, string passed, string meaning)
    {
        Outputs shown = DryRun("--time", given, "--qos", "long", "--constraint", "a&b", "--sbatch=--mail-type=END")
            .Succeeded();
        Assert.Contains($"--time={passed} --qos=long '--constraint=a&b' --mail-type=END", shown.Out);
        Assert.Contains($"gives each task {meaning}.", shown.Error);
    }

    [Fact]
    public void OptionsThatSbatchCannotTakeAreRefused()
    {
        DryRun("--time", "1:2:3:4").Refused("--time must be");
        DryRun("--sbatch=--array=1").Refused("--sbatch");
    }

    [Fact]
    public void JobsRunACopyOfAProgramThatTheLauncherMayRebuild()
    {
        Directory.CreateDirectory(scratch["launcher"]);
        scratch.Write("launcher/sim.dll", "first build");
        scratch.Write("launcher/built", "");
        var program = new JobProgram(scratch["launcher"], scratch["slurm"]);

        program.CopyIfNeeded();
        scratch.Write("launcher/sim.dll", "second build");

        string copy = Directory.GetFiles(scratch["slurm"], "sim.dll", SearchOption.AllDirectories).Single();
        Assert.Equal("first build", File.ReadAllText(copy));
        Assert.Equal(copy, program.EntryPoint);
    }

    private Outputs DryRun(params string[] options) =>
        Scratch.Sim([
            "submit",
            scratch.Write("study.yaml", Scratch.SmallStudy),
            "--slurm",
            "--tasks",
            "4",
            "--dry-run",
            "--out",
            scratch["run"],
            .. options,
        ]);

    /// <summary>Returns the arguments that sbatch got.</summary>
    private string Submit(string queue, params string[] options)
    {
        scratch.Write("queue", queue);
        scratch.Write("sbatch.log", "");
        scratch.Write("squeue", "#!/bin/sh\necho \"$@\" >>\"$0.log\"; cat \"$(dirname \"$0\")/queue\"");
        scratch.Write("sbatch", "#!/bin/sh\necho \"$@\" >>\"$0.log\"; echo 8");
        string study = scratch.Write("study.yaml", Scratch.SmallStudy);
        using var process = new SimProcess(
            ["submit", study, "--slurm", "--tasks", "4", "--out", scratch["run"], .. options],
            $"chmod +x '{scratch.Folder}'/s*; PATH='{scratch.Folder}':$PATH"
        );
        process.Finish().Succeeded();
        return File.ReadAllText(scratch["sbatch.log"]);
    }
}
