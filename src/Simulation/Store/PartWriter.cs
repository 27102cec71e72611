using Sim.Models.Files;
using Sim.Simulation.Files;

namespace Sim.Simulation.Store;

/// <summary>
/// Adds parts to a run, and no row that is already there. Shards of one division cannot compute the same row, so the
/// lock of the store is taken only while a process of another division is at work.
/// </summary>
internal sealed class PartWriter : IDisposable
{
    private const long SmallPartBytes = 8 << 20;
    private const int MostSmallParts = 16;
    private const int MostSmallPartsAtClose = 4;

    private readonly RunFolder run;
    private readonly string writer;
    private readonly string division;
    private readonly Waiting waiting;
    private readonly FileLock membership;

    /// <param name="run">The run.</param>
    /// <param name="writer">The start of this writer's file names. The caller holds the lock of that name.</param>
    /// <param name="division">
    /// Marks the parts of the shards that divide the work with this one; empty if there are none.
    /// </param>
    /// <param name="waiting">For the locks.</param>
    public PartWriter(RunFolder run, string writer, string division, Waiting waiting)
    {
        this.run = run;
        this.writer = writer;
        this.division = division;
        this.waiting = waiting;
        membership = run.Locks.Join(Team, waiting);
        Store = run.OpenStore(MatterHere);
        Directory.CreateDirectory(Store.Folder);
        BusyFile.Delete(TemporaryPath);
    }

    private PartStore Store { get; }

    private string Team => division.Length > 0 ? division : writer;

    private string TemporaryPath => PathOf($".{writer}.tmp");

    public void Commit(IEnumerable<Batch> batches)
    {
        using FileLock? held = LockAgainstRivals();
        Store.Refresh(MayOverlap);
        Batch[] fresh = [.. batches.Select(WithoutStoredFits).Where(batch => batch.Blocks.Count > 0)];
        if (fresh.Length > 0)
        {
            Write(fresh, []);
        }
        MergeSmall(MostSmallParts);
    }

    /// <summary>Leaves few files behind, since a cluster has many writers.</summary>
    public void Close() => MergeSmall(MostSmallPartsAtClose);

    /// <summary>Writes the run's own rows of some parts as one new part, which replaces them.</summary>
    public void Rewrite(IReadOnlySet<Part> parts)
    {
        string[] names = [.. parts.Select(part => part.Name).Order(StringComparer.Ordinal)];
        Write(run.Grid.Cells.SelectMany(cell => Store.Read(cell, parts.Contains)), names);
    }

    /// <summary>Reading every part of every fellow shard would cost the square of their number.</summary>
    public bool MatterHere(string name) => MayOverlap(name) || IsOwn(name);

    public void DeleteReplaced()
    {
        foreach (string name in Store.Replaced)
        {
            BusyFile.Delete(PathOf(Path.GetFileName(name)));
        }
        Store.Replaced.Clear();
    }

    public void Dispose() => membership.Dispose();

    private string PathOf(string name) => Path.Combine(Store.Folder, name);

    private bool IsOwn(string name) => name.StartsWith(writer + "-", StringComparison.Ordinal);

    private bool MayOverlap(string name) => division.Length == 0 || !name.Contains(division, StringComparison.Ordinal);

    private Batch WithoutStoredFits(Batch batch) =>
        batch.Where((method, replication) => !Store.Has(batch.Cell.Key, method, replication));

    private FileLock? LockAgainstRivals()
    {
        try
        {
            return run.Locks.HasRival(Team) ? run.Locks.OfStore(waiting with { Notify = null }) : null;
        }
        catch (OperationCanceledException)
        {
            // A row that is stored twice is read once, so saving comes first.
            return null;
        }
    }

    /// <summary>Saving every few seconds makes many small parts.</summary>
    private void MergeSmall(int fewest)
    {
        // A part can seem foreign only because another process has added cells or methods to the manifest.
        HashSet<Part> small =
        [
            .. Store.Parts.Where(part =>
                IsOwn(part.Name) && part.Bytes < SmallPartBytes && !Store.Foreign.Contains(part.Name)
            ),
        ];
        if (small.Count < fewest)
        {
            return;
        }
        try
        {
            Rewrite(small);
            DeleteReplaced();
        }
        catch (IOException) when (small.Any(part => !File.Exists(part.FilePath)))
        {
            // Another process found that one of them held nothing new.
            Store.Refresh(_ => true);
            Store.ForgetVanished();
        }
    }

    private void Write(IEnumerable<Batch> batches, string[] replaces)
    {
        // A part that takes in rows from outside this shard must not carry its division's mark.
        string mark = replaces.Any(old => MayOverlap(old) || !IsOwn(old)) ? "" : division;
        string name = "";
        DurableFile.Write(TemporaryPath, stream =>
        {
            var index = new PartIndex([], [], replaces, Manifest.ProgramVersion, run.Study.Seed);
            PartFormat.Write(stream, run.Grid.Factors, batches, index, run.Provenance);
            name = $"{writer}-{mark}{Part.HashOf(stream)}{Part.Extension}";
            return PathOf(name);
        });
        Store.Damaged.Remove(name);
        Store.Refresh(found => found == name);
    }
}
