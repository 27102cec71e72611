namespace Sim.Cli.Slurm;

/// <summary>A task of a job array that Slurm has not finished with.</summary>
internal sealed record QueuedTask(string Job, int Number, string State)
{
    /// <summary>
    /// A task reads the manifest as it starts. So one that waits will do whatever is asked by then, one that runs does
    /// only what was asked before, and one that is completing does nothing more.
    /// </summary>
    public bool WillFinishItsShard(bool planHasChanged) =>
        State switch
        {
            "COMPLETING" => false,
            "RUNNING" or "SUSPENDED" => !planHasChanged,
            _ => true,
        };
}
