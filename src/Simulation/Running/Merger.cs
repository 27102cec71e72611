using Sim.Models.Input;
using Sim.Simulation.Files;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;

namespace Sim.Simulation.Running;

/// <summary>Joins runs of one study that were made in different folders. The sources are only read.</summary>
internal static class Merger
{
    private const int RowsInPart = 100_000;

    /// <summary>A row that several runs have is stored once.</summary>
    public static RunFolder Merge(IReadOnlyList<RunFolder> sources, string path)
    {
        // Everything that can be refused is checked before anything is written.
        using RunFolder? existing = RunFolder.Exists(path) ? RunFolder.Open(path) : null;
        foreach ((int index, RunFolder source) in sources.Index())
        {
            if (!source.HasParts)
            {
                throw new Place(source.Path).Fault("this run has only its summary, so it has no rows to merge.");
            }
            foreach (RunFolder earlier in sources.Take(index).Prepend(existing).OfType<RunFolder>())
            {
                Compatibility.Check(
                    earlier,
                    source.Grid,
                    $"the run in {source.Path}",
                    "Merge only runs of one study and seed."
                );
            }
        }
        foreach (RunFolder source in sources)
        {
            foreach (Request request in source.Manifest.Requests.OrderBy(request => request.Study))
            {
                RunFolder
                    .Register(path, new Study(source.SourceOf(source.Studies[request.Study])), request)
                    .Run.Dispose();
            }
        }
        RunFolder run = RunFolder.Open(path);
        using FileLock turn = run.TakeTurn("merged", null, CancellationToken.None);
        var writer = new PartWriter(run, "merged", "");
        writer.Tidy();
        run.Update(manifest =>
            manifest with
            {
                Programs = [.. manifest.Programs.Union(sources.SelectMany(source => source.Manifest.Programs))],
            }
        );
        List<Batch> waiting = [];
        foreach (RunFolder source in sources)
        {
            foreach (Batch batch in run.Grid.Cells.SelectMany(cell => source.Store.Read(cell)))
            {
                waiting.Add(batch);
                if (waiting.Sum(each => each.Rows) >= RowsInPart)
                {
                    writer.Commit(waiting);
                    waiting.Clear();
                }
            }
            writer.Commit(waiting);
            waiting.Clear();
        }
        return run;
    }
}
