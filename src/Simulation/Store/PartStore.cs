using Sim.Models.Syntax;
using Sim.Simulation.Grids;

namespace Sim.Simulation.Store;

/// <summary>
/// The parts of a run folder. What is done is what they hold of the run's own rows. One thread uses it at a time.
/// </summary>
internal sealed class PartStore(string runFolder, Provenance provenance) : IDisposable
{
    public const string FolderName = "parts";

    /// <summary>Parts stay open, with their parsed footers, up to this many row groups in all.</summary>
    private const int FooterBudget = 800;
    private const int MostOpenFiles = 200;

    private readonly Dictionary<string, Part> parts = [];
    private readonly Dictionary<string, List<RowGroup>> groupsOfCell = [];
    private readonly List<Part> recentlyRead = [];
    private StoredReplications done = new();

    public string Folder { get; } = Path.Combine(runFolder, FolderName);

    public IReadOnlyCollection<Part> Parts => parts.Values;

    /// <summary>The names of files that are cut short or altered. Their rows count as not done.</summary>
    public SortedSet<string> Damaged { get; } = new(StringComparer.Ordinal);

    /// <summary>The names of parts with rows of another study, seed or revision. Those rows do not count.</summary>
    public SortedSet<string> Foreign { get; } = new(StringComparer.Ordinal);

    /// <summary>The names of parts whose rows a merged part also holds.</summary>
    public HashSet<string> Replaced { get; } = [];

    public static string[] NamesIn(string runFolder)
    {
        var folder = new DirectoryInfo(Path.Combine(runFolder, FolderName));
        IEnumerable<FileInfo> files = folder.Exists ? folder.EnumerateFiles("*" + Part.Extension) : [];
        return [.. files.Select(file => file.Name).Order(StringComparer.Ordinal)];
    }

    public bool Has(string cell, string method, int replication) => done.Has(cell, method, replication);

    /// <summary>How many of the replications 1 to <paramref name="upTo"/> are stored.</summary>
    public int Count(string cell, string method, int upTo = int.MaxValue) => done.Count(cell, method, upTo);

    /// <summary>The terms that any of a cell's methods has stored, in the order of the methods.</summary>
    public IEnumerable<Term> TermsOf(Cell cell) =>
        cell.MethodIds.SelectMany(method => TermsOf(cell, method)).Distinct().Select(Term.Parse);

    /// <summary>Judges the parts again, after the manifest has changed.</summary>
    public void Adopt(Provenance changed)
    {
        provenance = changed;
        groupsOfCell.Clear();
        Foreign.Clear();
        done = new StoredReplications();
        foreach (Part part in parts.Values)
        {
            Index(part);
        }
    }

    /// <summary>
    /// Takes in the parts, among those whose names pass the test, that have appeared since the last look.
    /// </summary>
    public void Refresh(Func<string, bool> wanted)
    {
        bool vanished;
        do
        {
            vanished = false;
            foreach (string name in NamesIn(runFolder).Where(name => wanted(name) && !IsKnown(name)))
            {
                try
                {
                    Add(name);
                }
                catch (IOException) when (HasVanished(name))
                {
                    // Merged away since the listing; the next listing has the part that replaced it.
                    vanished = true;
                }
            }
        } while (vanished);
    }

    /// <summary>Drops the parts whose files have gone, and with them any rows that only they had.</summary>
    public void ForgetVanished()
    {
        foreach (string name in parts.Keys.Where(HasVanished).ToArray())
        {
            Forget(name);
        }
        Adopt(provenance);
    }

    /// <summary>
    /// The parts that hold nothing but what larger ones do, as when an older copy is laid over the run.
    /// </summary>
    public List<Part> Redundant()
    {
        var seen = new StoredReplications();
        List<Part> redundant = [];
        IEnumerable<Part> own = parts.Values.Where(part => !Foreign.Contains(part.Name));
        foreach (
            Part part in own.OrderByDescending(part => part.Index.Fits)
                .ThenBy(part => part.Name, StringComparer.Ordinal)
        )
        {
            bool addsRows = false;
            foreach (GroupIndex group in part.Index.Groups)
            {
                foreach (BlockIndex block in group.Blocks)
                {
                    addsRows |= seen.Add(group.Cell, block);
                }
            }
            if (!addsRows)
            {
                redundant.Add(part);
            }
        }
        return redundant;
    }

    /// <summary>A cell's fits, window by window, each replication once, with the methods in the cell's order.</summary>
    public IEnumerable<Batch> Read(Cell cell, Func<Part, bool>? from = null)
    {
        IEnumerable<RowGroup> Groups() => GroupsOf(cell).Where(group => from is null || from(group.Part));
        foreach (int window in Groups().Select(group => group.Window).Distinct().Order().ToArray())
        {
            ILookup<string, Block> byMethod = ReadAll(
                    () => Groups().Where(group => group.Window == window),
                    follows: from is null
                )
                .ToLookup(block => block.Method);
            Block[] blocks = [.. cell.MethodIds.Where(byMethod.Contains).Select(method => Join(byMethod[method]))];
            yield return new Batch(cell, blocks);
        }
    }

    public void Dispose()
    {
        foreach (Part part in parts.Values)
        {
            part.Dispose();
        }
    }

    /// <summary>One method's blocks of one window as a single block.</summary>
    private static Block Join(IEnumerable<Block> blocks)
    {
        IEnumerable<StoredFit> fits = blocks.SelectMany(block => block.Fits).DistinctBy(fit => fit.Replication);
        return blocks.First() with { Fits = [.. fits.OrderBy(fit => fit.Replication)] };
    }

    private List<RowGroup> GroupsOf(Cell cell) => groupsOfCell.GetValueOrDefault(cell.Key, []);

    private string[] TermsOf(Cell cell, string method)
    {
        foreach (RowGroup group in GroupsOf(cell))
        {
            if (Array.Find(group.OwnBlocks, block => block.Method == method) is BlockIndex found)
            {
                return group.Part.Index.Terms[found.Terms];
            }
        }
        return [];
    }

    private bool IsKnown(string name) => parts.ContainsKey(name) || Replaced.Contains(name) || Damaged.Contains(name);

    private bool HasVanished(string name)
    {
        var file = new FileInfo(Path.Combine(Folder, name));
        return !file.Exists && file.LinkTarget is null;
    }

    /// <summary>
    /// A part can be merged away while it is read, and on NFS even an open file is then lost. Its rows are followed
    /// into the parts that have them now.
    /// </summary>
    private List<Block> ReadAll(Func<IEnumerable<RowGroup>> groups, bool follows)
    {
        while (true)
        {
            RowGroup[] wanted = [.. groups()];
            try
            {
                return [.. wanted.SelectMany(ReadGroup)];
            }
            catch (IOException) when (follows && wanted.Any(group => HasVanished(group.Part.Name)))
            {
                Refresh(_ => true);
                ForgetVanished();
                if (!wanted.All(IsStored))
                {
                    throw new IOException($"Parts were removed from {Folder} while they were being read.");
                }
            }
        }
    }

    private bool IsStored(RowGroup group)
    {
        string cell = group.Part.Index.Groups[group.Number].Cell;
        return group.OwnBlocks.All(block =>
            block.Replications().All(replication => Has(cell, block.Method, replication))
        );
    }

    private IEnumerable<Block> ReadGroup(RowGroup group)
    {
        recentlyRead.Remove(group.Part);
        while (recentlyRead.Count >= MostOpenFiles || recentlyRead.Sum(part => part.Index.Groups.Count) > FooterBudget)
        {
            recentlyRead[0].Dispose();
            recentlyRead.RemoveAt(0);
        }
        recentlyRead.Add(group.Part);
        return group.Part.Read(group.Number).Where(block => group.OwnBlocks.Any(own => own.Method == block.Method));
    }

    private void Add(string name)
    {
        if (Part.Open(Path.Combine(Folder, name)) is not Part part)
        {
            Damaged.Add(name);
            return;
        }
        parts[name] = part;
        Index(part);

        // What a foreign part says that it replaces may be this run's own.
        foreach (string old in Foreign.Contains(name) ? [] : part.Index.Replaces)
        {
            Replaced.Add(old);
            Forget(old);
        }
    }

    private void Index(Part part)
    {
        foreach ((int number, GroupIndex group) in part.Index.Groups.Index())
        {
            BlockIndex[] own = Array.FindAll(group.Blocks, block => provenance.Owns(part.Name, group.Cell, block));
            if (own.Length < group.Blocks.Length)
            {
                Foreign.Add(part.Name);
            }
            if (own.Length == 0)
            {
                continue;
            }
            int firstReplication = own[0].Runs[0];
            groupsOfCell.TryAdd(group.Cell, []);
            groupsOfCell[group.Cell].Add(new RowGroup(part, number, Batch.WindowOf(firstReplication), own));
            foreach (BlockIndex block in own)
            {
                done.Add(group.Cell, block);
            }
        }
    }

    private void Forget(string name)
    {
        if (!parts.Remove(name, out Part? part))
        {
            return;
        }
        foreach (GroupIndex group in part.Index.Groups)
        {
            groupsOfCell.GetValueOrDefault(group.Cell)?.RemoveAll(entry => entry.Part == part);
        }
        Foreign.Remove(name);
        recentlyRead.Remove(part);
        part.Dispose();
    }

    private readonly record struct RowGroup(Part Part, int Number, int Window, BlockIndex[] OwnBlocks);
}
