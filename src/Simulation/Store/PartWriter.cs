using Sim.Simulation.Files;
using Sim.Simulation.Grids;

namespace Sim.Simulation.Store;

/// <summary>Adds parts to a run, one process at a time, and never a row that is already there.</summary>
/// <param name="run">The run.</param>
/// <param name="writer">The start of this writer's file names. The caller holds the lock of that name.</param>
/// <param name="division">Marks the parts of the shards that divide the work with this one; empty if there are none.</param>
internal sealed class PartWriter(RunFolder run, string writer, string division)
{
    private const long SmallPart = 8 << 20;
    private const int MostSmallParts = 16;

    private PartStore Store => run.Store;

    private bool IsOwn(string name) => name.StartsWith(writer + "-", StringComparison.Ordinal);

    /// <summary>Reading every part of every fellow shard before each save would cost the square of their number.</summary>
    private bool MayOverlap(string name) => division.Length == 0 || !name.Contains(division, StringComparison.Ordinal);

    /// <summary>Moves damaged parts to damaged/, removes what a crash left behind, and returns the names of the damaged ones.</summary>
    public string[] Tidy()
    {
        using FileLock held = run.Lock();
        Directory.CreateDirectory(Store.Folder);
        Store.Refresh(_ => true);
        string[] damaged = [.. Store.Damaged.Where(name => File.Exists(Path.Combine(Store.Folder, name)))];
        foreach (string name in damaged)
        {
            string source = Path.Combine(Store.Folder, name);

            // Another process may have set it aside already, and written the same rows under the same name.
            using Part? mended = Part.Open(source);
            if (mended is null)
            {
                File.Move(
                    source,
                    Path.Combine(Directory.CreateDirectory(Path.Combine(run.Path, "damaged")).FullName, name + ".bad"),
                    overwrite: true
                );
            }
        }
        Store.Damaged.Clear();
        Store.Refresh(_ => true);
        DeleteReplaced();
        File.Delete(TemporaryPath);

        // Whoever began such a file ten minutes ago is dead.
        foreach (
            FileInfo left in new DirectoryInfo(run.Path)
                .GetFiles(".*.tmp")
                .Where(file => file.LastWriteTimeUtc < DateTime.UtcNow.AddMinutes(-10))
        )
        {
            left.Delete();
        }
        return damaged;
    }

    public void Commit(IEnumerable<Batch> batches)
    {
        using FileLock held = run.Lock();
        Store.Refresh(MayOverlap);
        Batch[] fresh =
        [
            .. batches
                .Select(batch => batch.Where((method, replication) => !Store.Has(batch.Cell.Key, method, replication)))
                .Where(batch => batch.Blocks.Count > 0),
        ];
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
        MergeSmall(4);
    }

    private string TemporaryPath => Path.Combine(Store.Folder, $".{writer}.tmp");

    /// <summary>Saving every few seconds makes many small parts.</summary>
    private void MergeSmall(int fewest)
    {
        HashSet<Part> small = [.. Store.Parts.Where(part => IsOwn(part.Name) && part.Bytes < SmallPart)];

        // Another process may have added cells or methods that this one cannot name.
        Dictionary<string, Cell> cells = run.Grid.Cells.ToDictionary(cell => cell.Key);
        small.RemoveWhere(part =>
            !part.Index.Groups.TrueForAll(group =>
                cells.TryGetValue(group.Cell, out Cell? cell)
                && group.Blocks.All(block => cell.Methods.Any(method => method.Id == block.Method))
            )
        );
        if (small.Count >= fewest)
        {
            Write(
                run.Grid.Cells.SelectMany(cell => Store.Read(cell, small.Contains)),
                [.. small.Select(part => part.Name).Order(StringComparer.Ordinal)]
            );
            DeleteReplaced();
        }
    }

    private void Write(IEnumerable<Batch> batches, string[] replaces)
    {
        string name = "";
        DurableFile.Write(TemporaryPath, stream =>
        {
            PartFormat.Write(stream, run.Grid.Factors, batches, replaces);
            return Path.Combine(
                Store.Folder,
                name = $"{writer}-{(replaces.Any(MayOverlap) ? "" : division)}{Part.HashOf(stream)}{Part.Extension}"
            );
        });
        Store.Damaged.Remove(name);
        Store.Refresh(found => found == name);
    }

    private void DeleteReplaced()
    {
        foreach (string name in Store.Replaced)
        {
            File.Delete(Path.Combine(Store.Folder, Path.GetFileName(name)));
        }
        Store.Replaced.Clear();
    }
}
