using Sim.Models;

namespace Sim.Simulation;

/// <summary>A run on disk: its manifest, and through it the study, the cells and what was asked of them.</summary>
internal sealed class RunFolder : IDisposable
{
    private const string ManifestName = "manifest.json";
    private const string PublishedName = "published.csv";
    private PartStore? store;

    private RunFolder(string path, Manifest manifest, Study? current = null)
    {
        (Path, Manifest) = (path, manifest);
        Study Version(MapNode tree) => new(new StudySource(manifest.Id, tree, null));
        Studies = [.. manifest.Studies.SkipLast(1).Select(Version), current ?? Version(manifest.Studies[^1])];
        Plan = new Plan(manifest.Requests.SelectMany(request => Plan.Of(Studies[request.Study].Grid, request).Work));
        Grid = Studies.Reverse().Skip(1).Aggregate(Study.Grid, (grid, earlier) => grid.Union(earlier.Grid, Plan.Includes));
    }

    public string Path { get; }

    public Manifest Manifest { get; }

    public IReadOnlyList<Study> Studies { get; }

    public Study Study => Studies[^1];

    /// <summary>The current study's cells, and those that only an earlier version of it ran.</summary>
    public Grid Grid { get; }

    /// <summary>All that was ever asked for.</summary>
    public Plan Plan { get; }

    public PartStore Store => store ??= new PartStore(Path);

    /// <summary>False for a run that was archived with only its summary.</summary>
    public bool HasParts => Directory.Exists(Store.Folder) || !File.Exists(FileOf(SummaryFile.Name));

    public string PublishedPath => FileOf(PublishedName);

    public static bool Exists(string path) => File.Exists(System.IO.Path.Combine(path, ManifestName));

    public static RunFolder Open(string path) => Exists(path)
        ? new RunFolder(path, Manifest.Read(System.IO.Path.Combine(path, ManifestName)))
        : throw new Place(path).Fault($"this is not a run folder: it has no {ManifestName}. Name the folder that 'sim run' wrote, such as runs/ID.");

    /// <summary>Starts a run, or adds a request to one. A study that would change stored rows is refused.</summary>
    public static RunFolder Register(string path, Study study, Request request)
    {
        _ = Plan.Of(study.Grid, request);
        RefuseForeign(path);
        using FileLock held = Lock(path);
        var manifest = new Manifest(study.Source.Id, [], [], []);
        if (Exists(path))
        {
            using RunFolder stored = Open(path);
            Compatibility.Check(stored, study.Grid);
            manifest = stored.Manifest;
        }
        var run = new RunFolder(path, manifest.With(study.Source.Tree, request), study);
        run.Save(run.Manifest);
        if (study.Source.PublishedValues is string published && (!File.Exists(run.PublishedPath) || File.ReadAllText(run.PublishedPath) != published))
        {
            DurableFile.WriteText(run.PublishedPath, published);
        }
        return run;
    }

    public string FileOf(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>The lock under which the manifest and the set of parts change.</summary>
    public FileLock Lock() => Lock(Path);

    /// <summary>Changes the manifest as it now is on disk, which another process may have added to.</summary>
    public void Update(Func<Manifest, Manifest> change)
    {
        using FileLock held = Lock();
        Save(change(Manifest.Read(FileOf(ManifestName))));
    }

    public void Dispose() => store?.Dispose();

    private static FileLock Lock(string path) => new(System.IO.Path.Combine(path, "locks", "store"));

    private static void RefuseForeign(string path)
    {
        if (path.Length == 0 || File.Exists(path))
        {
            throw new Place(path).Fault("a run needs a folder, and this is not one. Choose another --out.");
        }

        // The manifest is written before any part, so it is looked for last in case another process is starting too.
        string parts = System.IO.Path.Combine(path, "parts");
        if (Directory.Exists(parts) && Directory.EnumerateFiles(parts).Any() && !Exists(path))
        {
            throw new Place(path).Fault($"the folder has parts but no {ManifestName}, so nothing says what they hold. Restore the manifest, or choose another --out.");
        }
    }

    private void Save(Manifest manifest)
    {
        string json = manifest.ToJson(Study.Seed), path = FileOf(ManifestName);
        if (!File.Exists(path) || File.ReadAllText(path) != json)
        {
            DurableFile.WriteText(path, json);
        }
    }
}
