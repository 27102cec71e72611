using Sim.Simulation.Files;
using Sim.Simulation.Store;
using static Sim.Tests.Support.Scratch;

namespace Sim.Tests.Simulation.Running;

public sealed class LockTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Run => scratch["run"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ATimeLimitEndsTheWaitForTheLockOfTheStore()
    {
        using FileLock held = new RunLocks(Run).OfStore(default);

        Outputs stopped = Scratch.Sim("run", scratch.Write("study.yaml", SmallStudy), "--out", Run, "--max-time", "1s");

        Assert.Equal(130, stopped.Status);
        Assert.False(RunFolder.Exists(Run));
    }

    [Fact]
    public void AShardNeedsNoLockOfTheStoreBesideItsFellowsAndHasItsOwnLog()
    {
        scratch.Run(SmallStudy, "run", "--shard", "1/2");
        using FileLock held = new RunLocks(Run).OfStore(default);

        scratch.Run(SmallStudy, "run", "--shard", "2/2", "--max-time", "60s");

        Scratch.Sim("status", Run, "--check").Succeeded();
        Assert.Equal(
            ["shard1of2.log", "shard2of2.log"],
            Directory.GetFiles(scratch["run/logs"]).Select(Path.GetFileName).Order()
        );
    }

    [Fact]
    public void OnlyALiveProcessOfAnotherDivisionIsARival()
    {
        var locks = new RunLocks(Run);
        using FileLock own = locks.Join("a", default);
        using FileLock fellow = locks.Join("a", default);
        Assert.False(locks.HasRival("a"));
        using (locks.Join("b", default))
        {
            Assert.True(locks.HasRival("a"));
        }
        Assert.False(locks.HasRival("a"));
    }
}
