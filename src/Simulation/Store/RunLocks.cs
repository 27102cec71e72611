using Sim.Simulation.Files;

namespace Sim.Simulation.Store;

/// <summary>The locks through which the processes of one run keep out of each other's way.</summary>
internal sealed class RunLocks(string runFolder)
{
    private const string DivisionPrefix = "division-";

    private readonly string folder = Path.Combine(runFolder, "locks");

    /// <summary>Held for a moment, to change the manifest or parts that are not one's own.</summary>
    public FileLock OfStore(Waiting waiting) => new(Path.Combine(folder, "store"), waiting);

    /// <summary>Held by the writer of a given name for as long as it works.</summary>
    public FileLock OfWriter(string writer, Waiting waiting) => new(Path.Combine(folder, writer), waiting);

    /// <summary>Shared by the writers that divide the work in one way, for as long as each works.</summary>
    public FileLock Join(string division, Waiting waiting) =>
        new(Path.Combine(folder, DivisionPrefix + division), waiting, isShared: true);

    /// <summary>Whether a process is at work that may compute the same rows as those of this division.</summary>
    public bool HasRival(string division) =>
        Directory
            .EnumerateFiles(folder, DivisionPrefix + "*")
            .Any(file => Path.GetFileName(file) != DivisionPrefix + division && FileLock.IsHeld(file));
}
