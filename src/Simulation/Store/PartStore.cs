using System.Collections;
using Sim.Models.Syntax;
using Sim.Simulation.Grids;

namespace Sim.Simulation.Store;

/// <summary>The parts of a run folder. What is done is what they hold. One thread uses it at a time.</summary>
internal sealed class PartStore : IDisposable
{
    public const string FolderName = "parts";

    /// <summary>Parsed footers are kept for parts with this many row groups in all.</summary>
    private const int FooterBudget = 800;

    /// <summary>A method's record of what is done grows by so many replications at a time.</summary>
    private const int SpareBits = 1024;

    private readonly Dictionary<string, Part> parts = [];
    private readonly Dictionary<string, List<RowGroup>> groupsOfCell = [];
    private readonly Dictionary<(string Cell, string Method), BitArray> done = [];
    private readonly List<Part> recentlyRead = [];

    public PartStore(string runFolder)
    {
        Folder = Path.Combine(runFolder, FolderName);
        Refresh(_ => true);
    }

    public string Folder { get; }

    public IReadOnlyCollection<Part> Parts => parts.Values;

    /// <summary>The names of files that are cut short or altered. Their rows count as not done.</summary>
    public SortedSet<string> Damaged { get; } = new(StringComparer.Ordinal);

    /// <summary>The names of parts whose rows a merged part also holds.</summary>
    public HashSet<string> Replaced { get; } = [];

    public bool Has(string cell, string method, int replication) =>
        done.TryGetValue((cell, method), out BitArray? bits) && replication < bits.Length && bits[replication];

    /// <summary>How many of the replications 1 to <paramref name="upTo"/> are stored.</summary>
    public int Count(string cell, string method, int upTo = int.MaxValue)
    {
        BitArray bits = done.GetValueOrDefault((cell, method)) ?? new BitArray(0);
        int count = 0;
        for (int replication = Math.Min(upTo, bits.Length - 1); replication > 0; replication--)
        {
            count += bits[replication] ? 1 : 0;
        }
        return count;
    }

    /// <summary>The terms that any of a cell's methods has stored, in the order of the methods.</summary>
    public IEnumerable<Term> TermsOf(Cell cell) =>
        cell.MethodIds.SelectMany(method => TermsOf(cell, method)).Distinct().Select(Term.Parse);

    /// <summary>
    /// Takes in the parts, among those whose names pass the test, that have appeared since the last look.
    /// </summary>
    public void Refresh(Func<string, bool> wanted)
    {
        bool vanished;
        do
        {
            vanished = false;
            foreach (string name in ListNames().Where(name => wanted(name) && !IsKnown(name)))
            {
                try
                {
                    Add(name);
                }
                catch (FileNotFoundException) when (new FileInfo(Path.Combine(Folder, name)).LinkTarget is null)
                {
                    // Merged away since the listing; the next listing has the part that replaced it.
                    vanished = true;
                }
            }
        } while (vanished);
    }

    /// <summary>A cell's fits, window by window, each replication once, with the methods in the cell's order.</summary>
    public IEnumerable<Batch> Read(Cell cell, Func<Part, bool>? from = null)
    {
        IEnumerable<RowGroup> groups = GroupsOf(cell).Where(group => from is null || from(group.Part));
        foreach (var window in groups.GroupBy(group => group.Window).OrderBy(window => window.Key))
        {
            ILookup<string, Block> byMethod = window.SelectMany(ReadGroup).ToLookup(block => block.Method);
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
            PartIndex index = group.Part.Index;
            BlockIndex? found = Array.Find(index.Groups[group.Number].Blocks, block => block.Method == method);
            if (found is not null)
            {
                return index.Terms[found.Terms];
            }
        }
        return [];
    }

    private string[] ListNames()
    {
        if (!Directory.Exists(Folder))
        {
            return [];
        }
        IEnumerable<FileInfo> files = new DirectoryInfo(Folder).EnumerateFiles("*" + Part.Extension);
        return [.. files.Select(file => file.Name).Order(StringComparer.Ordinal)];
    }

    private bool IsKnown(string name) => parts.ContainsKey(name) || Replaced.Contains(name) || Damaged.Contains(name);

    private List<Block> ReadGroup(RowGroup group)
    {
        Part part = group.Part;
        recentlyRead.Remove(part);
        while (recentlyRead.Count > 0 && recentlyRead.Sum(other => other.Index.Groups.Count) > FooterBudget)
        {
            recentlyRead[0].ReleaseFooter();
            recentlyRead.RemoveAt(0);
        }
        recentlyRead.Add(part);
        return part.Read(group.Number);
    }

    private void Add(string name)
    {
        if (Part.Open(Path.Combine(Folder, name)) is not Part part)
        {
            Damaged.Add(name);
            return;
        }
        parts[name] = part;
        foreach (string old in part.Index.Replaces)
        {
            Replaced.Add(old);
            Forget(old);
        }
        foreach ((int number, GroupIndex group) in part.Index.Groups.Index())
        {
            int firstReplication = group.Blocks[0].Runs[0];
            groupsOfCell.TryAdd(group.Cell, []);
            groupsOfCell[group.Cell].Add(new RowGroup(part, number, Batch.WindowOf(firstReplication)));
            foreach (BlockIndex block in group.Blocks)
            {
                MarkDone(group.Cell, block);
            }
        }
    }

    private void MarkDone(string cell, BlockIndex block)
    {
        if (!done.TryGetValue((cell, block.Method), out BitArray? bits))
        {
            bits = new BitArray(0);
            done[(cell, block.Method)] = bits;
        }
        foreach (int replication in block.Replications())
        {
            if (replication >= bits.Length)
            {
                bits.Length = replication + SpareBits;
            }
            bits[replication] = true;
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
            groupsOfCell[group.Cell].RemoveAll(entry => entry.Part == part);
        }
        recentlyRead.Remove(part);
        part.Dispose();
    }

    private readonly record struct RowGroup(Part Part, int Number, int Window);
}
