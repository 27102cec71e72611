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

    private readonly Dictionary<string, Part> parts = [];
    private readonly Dictionary<string, List<(Part Part, int Group, int Window)>> groupsOfCell = [];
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
        cell
            .Methods.SelectMany(method =>
                groupsOfCell
                    .GetValueOrDefault(cell.Key, [])
                    .SelectMany(group =>
                        group
                            .Part.Index.Groups[group.Group]
                            .Blocks.Where(block => block.Method == method.Id)
                            .Select(block => group.Part.Index.Terms[block.Terms])
                    )
                    .FirstOrDefault([])
            )
            .Distinct()
            .Select(Term.Parse);

    /// <summary>Takes in the parts, among those whose names pass the test, that have appeared since the last look.</summary>
    public void Refresh(Func<string, bool> wanted)
    {
        bool vanished;
        do
        {
            vanished = false;
            string[] names = Directory.Exists(Folder)
                ?
                [
                    .. new DirectoryInfo(Folder)
                        .EnumerateFiles("*" + Part.Extension)
                        .Select(file => file.Name)
                        .Order(StringComparer.Ordinal),
                ]
                : [];
            foreach (
                string name in names.Where(name =>
                    wanted(name) && !parts.ContainsKey(name) && !Replaced.Contains(name) && !Damaged.Contains(name)
                )
            )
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
        var groups = groupsOfCell.GetValueOrDefault(cell.Key, []).Where(group => from?.Invoke(group.Part) != false);
        foreach (var window in groups.GroupBy(group => group.Window).OrderBy(window => window.Key))
        {
            ILookup<string, Block> blocks = window
                .SelectMany(group => Read(group.Part, group.Group))
                .ToLookup(block => block.Method);
            yield return new Batch(
                cell,
                [
                    .. cell
                        .Methods.Select(method => blocks[method.Id])
                        .Where(same => same.Any())
                        .Select(same =>
                            same.First() with
                            {
                                Fits =
                                [
                                    .. same.SelectMany(block => block.Fits)
                                        .DistinctBy(fit => fit.Replication)
                                        .OrderBy(fit => fit.Replication),
                                ],
                            }
                        ),
                ]
            );
        }
    }

    public void Dispose()
    {
        foreach (Part part in parts.Values)
        {
            part.Dispose();
        }
    }

    private List<Block> Read(Part part, int group)
    {
        recentlyRead.Remove(part);
        while (recentlyRead.Count > 0 && recentlyRead.Sum(other => other.Index.Groups.Count) > FooterBudget)
        {
            recentlyRead[0].Rest();
            recentlyRead.RemoveAt(0);
        }
        recentlyRead.Add(part);
        return part.Read(group);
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
            groupsOfCell.TryAdd(group.Cell, []);
            groupsOfCell[group.Cell].Add((part, number, Batch.WindowOf(group.Blocks[0].Runs[0])));
            foreach (BlockIndex block in group.Blocks)
            {
                BitArray bits = done[(group.Cell, block.Method)] = done.GetValueOrDefault((group.Cell, block.Method))
                    ?? new BitArray(0);
                foreach (int replication in block.Replications())
                {
                    bits.Length = replication < bits.Length ? bits.Length : replication + 1024;
                    bits[replication] = true;
                }
            }
        }
    }

    private void Forget(string name)
    {
        if (parts.Remove(name, out Part? part))
        {
            part.Index.Groups.ForEach(group => groupsOfCell[group.Cell].RemoveAll(entry => entry.Part == part));
            recentlyRead.Remove(part);
            part.Dispose();
        }
    }
}
