using Sim.Models.Input;
using Sim.Simulation.Files;
using Sim.Simulation.Studies;

namespace Sim.Simulation.Store;

/// <summary>Starts a run, or adds a request to one. A study that would change stored rows is refused.</summary>
/// <param name="Folder">The run's folder.</param>
/// <param name="Study">The study, which becomes the current one.</param>
/// <param name="Request">What is asked of it.</param>
internal sealed record RunRegistration(string Folder, Study Study, Request Request)
{
    /// <summary>The records of another run, whose study or rows this one takes over.</summary>
    public IReadOnlyList<MethodRecord> Inherited { get; init; } = [];

    /// <summary>They follow the first, as the other methods of a search do.</summary>
    public IReadOnlyList<Request> FurtherRequests { get; init; } = [];

    /// <summary>The run as it would be. Nothing is written.</summary>
    public RunFolder Preview()
    {
        RefuseStrayParts();
        if (!RunFolder.Exists(Folder))
        {
            Manifest fresh = new Manifest(Study.Source.Id, [], [], []).With(Inherited);
            return new RunFolder(Folder, WithRequests(fresh), [Study]);
        }
        using RunFolder stored = RunFolder.Open(Folder);
        if (!stored.HasParts)
        {
            throw new Place(Folder).Fault(
                "this run has only its summary, which a new run here would replace. Choose another folder with --out."
            );
        }
        Manifest manifest = WithRequests(stored.Manifest.With(Inherited));
        Compatibility.Check(
            stored,
            manifest.Pin(Study.Grid),
            "this study",
            "Undo that change, or choose another folder with --out."
        );
        return new RunFolder(Folder, manifest, [.. stored.Studies.Take(manifest.Studies.Count - 1), Study]);
    }

    /// <summary>A refusal leaves the folder as it was, and a request that is there already takes no lock.</summary>
    /// <param name="waiting">For the lock.</param>
    /// <param name="check">May refuse the run as it would be.</param>
    public RunFolder Register(Waiting waiting, Action<RunFolder>? check = null)
    {
        string? published = Study.Source.PublishedValues;
        RunFolder preview = Preview();
        check?.Invoke(preview);
        if (preview.IsSaved && (published is null || preview.PublishedValues == published))
        {
            return preview;
        }
        preview.Dispose();
        using FileLock held = preview.Locks.OfStore(waiting);
        RunFolder run = Preview();
        run.Save();

        // The study may name this very file, which then stays as the user saved it.
        if (published is not null && run.PublishedValues != published)
        {
            DurableFile.WriteText(run.PublishedPath, published);
        }
        return run;
    }

    private Manifest WithRequests(Manifest manifest) =>
        FurtherRequests
            .Prepend(Request)
            .Aggregate(manifest, (sofar, request) => sofar.With(Study.Source.Tree, request));

    private void RefuseStrayParts()
    {
        if (Folder.Length == 0 || File.Exists(Folder))
        {
            throw new Place(Folder).Fault("a run needs a folder, and this is not one. Choose another --out.");
        }

        // The manifest is written before any part, so it is looked for last in case another process is starting too.
        string parts = Path.Combine(Folder, PartStore.FolderName);
        if (Directory.Exists(parts) && Directory.EnumerateFiles(parts).Any() && !RunFolder.Exists(Folder))
        {
            throw new Place(Folder).Fault(
                $"the folder has parts but no {RunFolder.ManifestName}, so nothing says what they hold. "
                    + "Restore the manifest, or choose another --out."
            );
        }
    }
}
