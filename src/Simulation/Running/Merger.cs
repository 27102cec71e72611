using Sim.Models.Input;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;

namespace Sim.Simulation.Running;

/// <summary>Joins runs of one study that were made in different folders. The sources are only read.</summary>
internal static class Merger
{
    private const int RowsInPart = 100_000;
    private const string WriterName = "merged";

    /// <summary>A row that several runs have is stored once.</summary>
    public static RunFolder Merge(IReadOnlyList<RunFolder> sources, string path)
    {
        // Everything that can be refused is checked before anything is written.
        using RunFolder? existing = RunFolder.Exists(path) ? RunFolder.Open(path) : null;
        CheckSources(sources, existing);
        foreach (RunFolder source in sources)
        {
            CopyRequests(source, path);
        }

        RunFolder run = RunFolder.Open(path);
        using FileLock turn = run.TakeTurn(WriterName, onWait: null, CancellationToken.None);
        var writer = new PartWriter(run, WriterName, division: "");
        writer.Tidy();
        IEnumerable<string> programs = sources.SelectMany(source => source.Manifest.Programs);
        run.Update(manifest => manifest with { Programs = [.. manifest.Programs.Union(programs)] });
        foreach (RunFolder source in sources)
        {
            CopyRows(source, run.Grid, writer);
        }
        return run;
    }

    private static void CheckSources(IReadOnlyList<RunFolder> sources, RunFolder? existing)
    {
        List<RunFolder> accepted = existing is null ? [] : [existing];
        foreach (RunFolder source in sources)
        {
            if (!source.HasParts)
            {
                throw new Place(source.Path).Fault("this run has only its summary, so it has no rows to merge.");
            }
            foreach (RunFolder earlier in accepted)
            {
                Compatibility.Check(
                    earlier,
                    source.Grid,
                    $"the run in {source.Path}",
                    "Merge only runs of one study and seed."
                );
            }
            accepted.Add(source);
        }
    }

    private static void CopyRequests(RunFolder source, string path)
    {
        foreach (Request request in source.Manifest.Requests.OrderBy(request => request.Study))
        {
            var study = new Study(source.SourceOf(source.Studies[request.Study]));
            RunFolder.Register(path, study, request).Run.Dispose();
        }
    }

    private static void CopyRows(RunFolder source, Grid grid, PartWriter writer)
    {
        List<Batch> waiting = [];
        foreach (Batch batch in grid.Cells.SelectMany(cell => source.Store.Read(cell)))
        {
            waiting.Add(batch);
            if (waiting.Sum(each => each.Rows) >= RowsInPart)
            {
                writer.Commit(waiting);
                waiting.Clear();
            }
        }
        writer.Commit(waiting);
    }
}
