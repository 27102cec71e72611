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
    private const string Advice = "Merge only runs of one study and seed.";

    /// <summary>A row that several runs have is stored once, and the run asks for all that any of them does.</summary>
    public static RunFolder Merge(IReadOnlyList<RunFolder> sources, string path, Action<string> warn)
    {
        // Everything that can be refused is checked before anything is written.
        using RunFolder? existing = RunFolder.Exists(path) ? RunFolder.Open(path) : null;
        CheckSources(sources, existing);
        Waiting waiting = Waiting.With(warn, CancellationToken.None);
        foreach (RunFolder source in sources)
        {
            CopyRequests(source, path, waiting);
        }
        RunFolder run = RunFolder.Open(path);
        using FileLock turn = run.Locks.OfWriter(WriterName, waiting);
        using var writer = new PartWriter(run, WriterName, division: "", waiting);
        new Housekeeping(run, writer, warn).Tidy(waiting);
        IEnumerable<string> programs = sources.SelectMany(source => source.Manifest.Programs);
        run.Update(manifest => manifest with { Programs = [.. manifest.Programs.Union(programs)] }, waiting);
        foreach (RunFolder source in sources)
        {
            CopyRows(source, run, writer);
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
                Compatibility.Check(earlier, source.Grid, $"the run in {source.Path}", Advice);
                CheckRevisions(earlier, source);
            }
            accepted.Add(source);
        }
    }

    private static void CheckRevisions(RunFolder earlier, RunFolder source)
    {
        foreach (MethodRecord record in source.Manifest.Methods)
        {
            MethodRecord? other = earlier.Manifest.Methods.FirstOrDefault(each =>
                each.Id == record.Id && each.Kind == record.Kind
            );
            if (other is not null && other.Revision != record.Revision)
            {
                string older = other.Revision < record.Revision ? earlier.Path : source.Path;
                string command = ShellWords.Join(["sim", "resume", older, "--recompute", record.Id]);
                throw new Place(older).Fault(
                    $"{record.Id} has been corrected since this run was made. First: {command}"
                );
            }
        }
    }

    private static void CopyRequests(RunFolder source, string path, Waiting waiting)
    {
        IEnumerable<Request> standing = source.Manifest.Requests.Where(request =>
            !source.History.IsOverridden(request)
        );
        foreach (Request request in standing.OrderBy(request => request.Study))
        {
            var study = new Study(source.SourceOf(source.Studies[request.Study]));
            var registration = new RunRegistration(path, study, request with { OnlyAdds = true })
            {
                Inherited = source.Manifest.Methods,
            };
            registration.Register(waiting).Dispose();
        }
    }

    private static void CopyRows(RunFolder source, RunFolder target, PartWriter writer)
    {
        bool IsSame(Cell cell, string method) =>
            source.Provenance.OriginOf(cell.Key, method) == target.Provenance.OriginOf(cell.Key, method);
        List<Batch> waiting = [];
        foreach (Cell cell in target.Grid.Cells)
        {
            foreach (
                Batch batch in source.Store.Read(
                    cell with
                    {
                        Methods = [.. cell.Methods.Where(method => IsSame(cell, method.Id))],
                    }
                )
            )
            {
                waiting.Add(batch);
                if (waiting.Sum(each => each.Rows) >= RowsInPart)
                {
                    writer.Commit(waiting);
                    waiting.Clear();
                }
            }
        }
        writer.Commit(waiting);
    }
}
