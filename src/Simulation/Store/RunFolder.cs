using System.Diagnostics.CodeAnalysis;
using Sim.Models.Files;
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

    private PartStore? store;

    /// <param name="path">The folder, which need not exist yet.</param>
    /// <param name="manifest">Its manifest, saved or not.</param>
    /// <param name="known">The first of the manifest's studies, where they have been read already.</param>
    public RunFolder(string path, Manifest manifest, IReadOnlyList<Study> known)
    {
        Path = path;
        Studies = known;
        Adopt(manifest);
    }

    public string Path { get; }

    public Manifest Manifest { get; private set; }

    public IReadOnlyList<Study> Studies { get; private set; }

    public Study Study => Studies[^1];

    /// <summary>
    /// The current study's cells and those that only an earlier version of it ran, with the run's own defaults.
    /// </summary>
    public Grid Grid { get; private set; }

    public RequestHistory History { get; private set; }

    /// <summary>What is asked of the run now.</summary>
    public Plan Plan => History.InForce;

    public Provenance Provenance { get; private set; }

    public RunLocks Locks => new(Path);

    public PartStore Store => store ?? OpenStore(_ => true);

    /// <summary>False for a run that was archived with only its summary.</summary>
    public bool HasParts => Directory.Exists(FileOf(PartStore.FolderName)) || !File.Exists(FileOf(SummaryName));

    public string PublishedPath => FileOf(PublishedName);

    public string? PublishedValues => File.Exists(PublishedPath) ? TextFile.Read(PublishedPath).Text : null;

    /// <summary>Whether manifest.json holds <see cref="Manifest"/>.</summary>
    public bool IsSaved => DurableFile.Holds(FileOf(ManifestName), Manifest.ToJson(Study.Seed, Grid));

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

    /// <summary>The store, with at least the parts whose names pass a test.</summary>
    public PartStore OpenStore(Func<string, bool> wanted)
    {
        store ??= new PartStore(Path, Provenance);
        store.Refresh(wanted);
        return store;
    }

    /// <summary>One of this run's studies, with the published values that the run keeps.</summary>
    public StudySource SourceOf(Study study) => study.Source with { PublishedValues = PublishedValues };

    public string FileOf(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>Changes the manifest as it now is on disk, which another process may have added to.</summary>
    public void Update(Func<Manifest, Manifest> change, Waiting waiting)
    {
        using FileLock held = Locks.OfStore(waiting);
        ReadManifest();
        Adopt(change(Manifest));
        Save();
    }

    /// <summary>
    /// Takes in what other processes have added. A part is written after the request for it, so parts come first.
    /// </summary>
    public void Refresh()
    {
        OpenStore(_ => true);
        ReadManifest();
    }

    public void ReadManifest() => Adopt(Manifest.Read(FileOf(ManifestName)));

    /// <summary>The caller holds the lock of the store.</summary>
    public void Save()
    {
        if (!IsSaved)
        {
            DurableFile.WriteText(FileOf(ManifestName), Manifest.ToJson(Study.Seed, Grid));
        }
    }

    public void Dispose() => store?.Dispose();

    /// <summary>Versions of the study are only ever appended, so those already read stay valid.</summary>
    [MemberNotNull(nameof(Manifest), nameof(History), nameof(Grid), nameof(Provenance))]
    private void Adopt(Manifest manifest)
    {
        IEnumerable<MapNode> unread = manifest.Studies.Skip(Studies.Count);
        Studies = [.. Studies, .. unread.Select(tree => new Study(new StudySource(manifest.Id, tree, null)))];
        History = new RequestHistory(Studies, manifest.Requests);
        if (manifest.Version == 1)
        {
            manifest = Migration.FromVersion1(manifest, History.Methods, PartStore.NamesIn(Path));
            History = new RequestHistory(Studies, manifest.Requests);
        }
        Manifest = manifest.With(History.Methods.Select(MethodRecord.Current));
        Grid grid = Study.Grid;
        foreach (Study earlier in Studies.SkipLast(1).Reverse())
        {
            grid = grid.Union(earlier.Grid, History.EverAsked.Includes);
        }
        Grid = Manifest.Pin(grid);
        Provenance = new Provenance(Grid, Manifest);
        store?.Adopt(Provenance);
    }
}
