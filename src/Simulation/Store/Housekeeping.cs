using Sim.Models.Files;
using Sim.Simulation.Files;

namespace Sim.Simulation.Store;

/// <summary>
/// Puts a run's folder in order before a process works in it. No row that exists only once is deleted.
/// </summary>
internal sealed class Housekeeping(RunFolder run, PartWriter writer, Action<string> warn)
{
    /// <summary>Whoever began a temporary file this long ago is dead.</summary>
    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromMinutes(10);

    private PartStore Store => run.Store;

    /// <summary>
    /// The parts have been read and hashed by now, and the lock is taken only if one is out of place.
    /// </summary>
    public void Tidy(Waiting waiting)
    {
        DeleteAbandonedFiles();
        writer.DeleteReplaced();
        if (Store.Damaged.Count == 0 && Store.Foreign.Count == 0 && Store.Redundant().Count == 0)
        {
            return;
        }
        using FileLock held = run.Locks.OfStore(waiting);
        Store.Refresh(writer.MatterHere);
        run.ReadManifest();
        Store.ForgetVanished();
        SetDamagedAside();
        SetForeignAside();
        foreach (Part part in Store.Redundant())
        {
            part.Dispose();
            BusyFile.Delete(part.FilePath);
        }
        Store.ForgetVanished();
    }

    private void DeleteAbandonedFiles()
    {
        foreach (FileInfo file in new DirectoryInfo(run.Path).GetFiles(".*.tmp"))
        {
            if (file.LastWriteTimeUtc < DateTime.UtcNow - AbandonedAfter)
            {
                file.Delete();
            }
        }
    }

    private void SetDamagedAside()
    {
        foreach (string name in Store.Damaged)
        {
            // Another process may have set it aside already, and written the same rows under the same name.
            string path = Path.Combine(Store.Folder, name);
            if (File.Exists(path) && Part.Open(path) is null)
            {
                BusyFile.Move(path, PathAside("damaged", name + ".bad"));
                warn($"The part {name} is damaged. It was moved to damaged/, and its rows will be computed again.");
            }
        }
        Store.Damaged.Clear();
        Store.Refresh(writer.MatterHere);
    }

    /// <summary>The run's own rows go into a new part first, so that a crash in between loses nothing.</summary>
    private void SetForeignAside()
    {
        foreach (Part part in Store.Parts.Where(part => Store.Foreign.Contains(part.Name)).ToArray())
        {
            string aside = PathAside("foreign", part.Name);
            if (
                part.Index.Groups.Any(group =>
                    group.Blocks.Any(block => run.Provenance.Owns(part.Name, group.Cell, block))
                )
            )
            {
                File.Copy(part.FilePath, aside, overwrite: true);
                writer.Rewrite(new HashSet<Part> { part });
                writer.DeleteReplaced();
            }
            else
            {
                BusyFile.Move(part.FilePath, aside);
            }
            warn($"The part {part.Name} has rows of another study, seed or revision. They were moved to foreign/.");
        }
        Store.ForgetVanished();
    }

    private string PathAside(string folder, string name) =>
        Path.Combine(Directory.CreateDirectory(run.FileOf(folder)).FullName, name);
}
