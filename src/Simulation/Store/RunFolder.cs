using System.Diagnostics.CodeAnalysis;
using Sim.Models.Input;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Store;

/// <summary>A run on disk: its manifest, and through it the study, the cells and what was asked of them.</summary>
internal sealed class RunFolder : IDisposable
{
    public const string ManifestName = "manifest.json";
    public const string SummaryName = "summary.parquet";

    private const string PublishedName = "published.csv";
    private const string LocksName = "locks";

    private PartStore? store;

    private RunFolder(string path, Manifest manifest, IReadOnlyList<Study> known)
    {
        Path = path;
        Studies = known;
        Adopt(manifest);
    }

    public string Path { get; }

    public Manifest Manifest { get; private set; }

    public IReadOnlyList<Study> Studies { get; private set; }

    public Study Study => Studies[^1];

    /// <summary>The current study's cells, and those that only an earlier version of it ran.</summary>
    public Grid Grid { get; private set; }

    /// <summary>All that was ever asked for.</summary>
    public Plan Plan { get; private set; }

    public PartStore Store
    {
        get
        {
            store ??= new PartStore(Path);
            return store;
        }
    }

    /// <summary>False for a run that was archived with only its summary.</summary>
    public bool HasParts => Directory.Exists(FileOf(PartStore.FolderName)) || !File.Exists(FileOf(SummaryName));

    public string PublishedPath => FileOf(PublishedName);

    public static bool Exists(string path) => File.Exists(System.IO.Path.Combine(path, ManifestName));

    public static RunFolder Open(string path)
    {
        if (!Exists(path))
        {
            throw new Place(path).Fault(
                $"this is not a run folder: it has no {ManifestName}. "
                    + "Name the folder that 'sim run' wrote, such as runs/ID."
            );
        }
        return new RunFolder(path, Manifest.Read(System.IO.Path.Combine(path, ManifestName)), []);
    }

    /// <summary>
    /// The run as it would be with one more request. A study that would change stored rows is refused.
    /// </summary>
    public static RunFolder Preview(string path, Study study, Request request)
    {
        RefuseForeign(path);
        if (!Exists(path))
        {
            var empty = new Manifest(study.Source.Id, [], [], []);
            return new RunFolder(path, empty.With(study.Source.Tree, request), [study]);
        }
        using RunFolder stored = Open(path);
        if (!stored.HasParts)
        {
            throw new Place(path).Fault(
                "this run has only its summary, which a new run here would replace. Choose another folder with --out."
            );
        }
        Compatibility.Check(stored, study.Grid, "this study", "Undo that change, or choose another folder with --out.");
        Manifest manifest = stored.Manifest.With(study.Source.Tree, request);
        return new RunFolder(path, manifest, [.. stored.Studies.Take(manifest.Studies.Count - 1), study]);
    }

    /// <summary>Starts a run, or adds a request to one. Returns the request as the manifest has it.</summary>
    public static (RunFolder Run, Request Request) Register(string path, Study study, Request request)
    {
        RefuseForeign(path);
        using FileLock held = Lock(path);
        RunFolder run = Preview(path, study, request);
        run.Save();
        if (study.Source.PublishedValues is string published)
        {
            WriteIfChanged(run.PublishedPath, published);
        }
        return (run, request with { Study = run.Studies.Count - 1 });
    }

    /// <summary>One of this run's studies, with the published values that the run keeps.</summary>
    public StudySource SourceOf(Study study) =>
        study.Source with
        {
            PublishedValues = File.Exists(PublishedPath) ? File.ReadAllText(PublishedPath) : null,
        };

    public Plan PlanOf(IEnumerable<Request> requests) =>
        new(requests.SelectMany(request => Plan.Of(Studies[request.Study].Grid, request).Work));

    public string FileOf(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>The lock under which the manifest and the set of parts change.</summary>
    public FileLock Lock() => Lock(Path);

    /// <summary>Changes the manifest as it now is on disk, which another process may have added to.</summary>
    public void Update(Func<Manifest, Manifest> change)
    {
        using FileLock held = Lock();
        Adopt(change(Manifest.Read(FileOf(ManifestName))));
        Save();
    }

    /// <summary>
    /// Takes in what other processes have added. A part is written after the request for it, so parts come first.
    /// </summary>
    public void Refresh()
    {
        Store.Refresh(_ => true);
        Adopt(Manifest.Read(FileOf(ManifestName)));
    }

    /// <summary>The lock that a writer of a given name holds for as long as it works.</summary>
    public FileLock TakeTurn(string writer, Action? onWait, CancellationToken cancellation) =>
        new(System.IO.Path.Combine(Path, LocksName, writer), onWait, cancellation);

    public void Dispose() => store?.Dispose();

    private static FileLock Lock(string path) => new(System.IO.Path.Combine(path, LocksName, "store"));

    private static void WriteIfChanged(string path, string text)
    {
        if (!File.Exists(path) || File.ReadAllText(path) != text)
        {
            DurableFile.WriteText(path, text);
        }
    }

    private static void RefuseForeign(string path)
    {
        if (path.Length == 0 || File.Exists(path))
        {
            throw new Place(path).Fault("a run needs a folder, and this is not one. Choose another --out.");
        }

        // The manifest is written before any part, so it is looked for last in case another process is starting too.
        string parts = System.IO.Path.Combine(path, PartStore.FolderName);
        if (Directory.Exists(parts) && Directory.EnumerateFiles(parts).Any() && !Exists(path))
        {
            throw new Place(path).Fault(
                $"the folder has parts but no {ManifestName}, so nothing says what they hold. "
                    + "Restore the manifest, or choose another --out."
            );
        }
    }

    /// <summary>Versions of the study are only ever appended, so those already read stay valid.</summary>
    [MemberNotNull(nameof(Manifest), nameof(Plan), nameof(Grid))]
    private void Adopt(Manifest manifest)
    {
        Manifest = manifest;
        IEnumerable<MapNode> unread = manifest.Studies.Skip(Studies.Count);
        Studies = [.. Studies, .. unread.Select(tree => new Study(new StudySource(manifest.Id, tree, null)))];
        Plan = PlanOf(manifest.Requests);
        Grid grid = Study.Grid;
        foreach (Study earlier in Studies.SkipLast(1).Reverse())
        {
            grid = grid.Union(earlier.Grid, Plan.Includes);
        }
        Grid = grid;
    }

    private void Save() => WriteIfChanged(FileOf(ManifestName), Manifest.ToJson(Study.Seed));
}
