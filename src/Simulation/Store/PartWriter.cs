using Sim.Simulation.Files;
using Sim.Simulation.Grids;

namespace Sim.Simulation.Store;

/// <summary>Adds parts to a run, one process at a time, and never a row that is already there.</summary>
/// <param name="run">The run.</param>
/// <param name="writer">The start of this writer's file names. The caller holds the lock of that name.</param>
/// <param name="division">
/// Marks the parts of the shards that divide the work with this one; empty if there are none.
/// </param>
internal sealed class PartWriter(RunFolder run, string writer, string division)
{
    private const long SmallPartBytes = 8 << 20;
    private const int MostSmallParts = 16;
    private const int MostSmallPartsAtClose = 4;

    /// <summary>Whoever began a temporary file this long ago is dead.</summary>
    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromMinutes(10);

    private PartStore Store => run.Store;

    private string TemporaryPath => PathOf($".{writer}.tmp");

    /// <summary>
    /// Moves damaged parts to damaged/, removes what a crash left behind, and returns the names of the damaged ones.
    /// </summary>
    public string[] Tidy()
    {
        using FileLock held = run.Lock();
        Directory.CreateDirectory(Store.Folder);
        Store.Refresh(_ => true);
        string[] damaged = [.. Store.Damaged.Where(name => File.Exists(PathOf(name)))];
        foreach (string name in damaged)
        {
            SetAside(name);
        }
        Store.Damaged.Clear();
        Store.Refresh(_ => true);
        DeleteReplaced();
        DeleteTemporaryFiles();
        return damaged;
    }

    public void Commit(IEnumerable<Batch> batches)
    {
        using FileLock held = run.Lock();
        Store.Refresh(MayOverlap);
        Batch[] fresh = [.. batches.Select(WithoutStoredFits).Where(batch => batch.Blocks.Count > 0)];
        if (fresh.Length > 0)
        {
            Write(fresh, []);
        }
        MergeSmall(MostSmallParts);
    }

    /// <summary>Leaves few files behind, since a cluster has many writers.</summary>
    public void Close()
    {
        using FileLock held = run.Lock();
        Store.Refresh(MayOverlap);
        MergeSmall(MostSmallPartsAtClose);
    }

    /// <summary>Another process may have added cells or methods that this one cannot name.</summary>
    private static bool IsKnown(GroupIndex group, Dictionary<string, Cell> cells) =>
        cells.TryGetValue(group.Cell, out Cell? cell)
        && group.Blocks.All(block => cell.MethodIds.Contains(block.Method));

    private string PathOf(string name) => Path.Combine(Store.Folder, name);

    private bool IsOwn(string name) => name.StartsWith(writer + "-", StringComparison.Ordinal);

    /// <summary>
    /// Reading every part of every fellow shard before each save would cost the square of their number.
    /// </summary>
    private bool MayOverlap(string name) => division.Length == 0 || !name.Contains(division, StringComparison.Ordinal);

    private Batch WithoutStoredFits(Batch batch) =>
        batch.Where((method, replication) => !Store.Has(batch.Cell.Key, method, replication));

    private void SetAside(string name)
    {
        // Another process may have set it aside already, and written the same rows under the same name.
        using Part? mended = Part.Open(PathOf(name));
        if (mended is null)
        {
            DirectoryInfo folder = Directory.CreateDirectory(run.FileOf("damaged"));
            File.Move(PathOf(name), Path.Combine(folder.FullName, name + ".bad"), overwrite: true);
        }
    }

    private void DeleteTemporaryFiles()
    {
        File.Delete(TemporaryPath);
        foreach (FileInfo file in new DirectoryInfo(run.Path).GetFiles(".*.tmp"))
        {
            if (file.LastWriteTimeUtc < DateTime.UtcNow - AbandonedAfter)
            {
                file.Delete();
            }
        }
    }

    /// <summary>Saving every few seconds makes many small parts.</summary>
    private void MergeSmall(int fewest)
    {
        Dictionary<string, Cell> cells = run.Grid.Cells.ToDictionary(cell => cell.Key);
        HashSet<Part> small = [.. Store.Parts.Where(part => IsOwn(part.Name) && part.Bytes < SmallPartBytes)];
        small.RemoveWhere(part => !part.Index.Groups.TrueForAll(group => IsKnown(group, cells)));
        if (small.Count < fewest)
        {
            return;
        }
        string[] names = [.. small.Select(part => part.Name).Order(StringComparer.Ordinal)];
        Write(run.Grid.Cells.SelectMany(cell => Store.Read(cell, small.Contains)), names);
        DeleteReplaced();
    }

    private void Write(IEnumerable<Batch> batches, string[] replaces)
    {
        // A part that takes in rows from outside this division must not carry its mark.
        string mark = replaces.Any(MayOverlap) ? "" : division;
        string name = "";
        DurableFile.Write(TemporaryPath, stream =>
        {
            PartFormat.Write(stream, run.Grid.Factors, batches, replaces);
            name = $"{writer}-{mark}{Part.HashOf(stream)}{Part.Extension}";
            return PathOf(name);
        });
        Store.Damaged.Remove(name);
        Store.Refresh(found => found == name);
    }

    private void DeleteReplaced()
    {
        foreach (string name in Store.Replaced)
        {
            File.Delete(PathOf(Path.GetFileName(name)));
        }
        Store.Replaced.Clear();
    }
}
