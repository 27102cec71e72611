using System.Globalization;
using Sim.Models;
using Sim.Models.Input;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;

namespace Sim.Simulation.Running;

/// <summary>The replications first, first + step, ... of one cell.</summary>
internal sealed record Assignment(Cell Cell, int First, int Step)
{
    public IEnumerable<int> Missing(Plan plan, string method, PartStore store)
    {
        for (int replication = First, wanted = plan[Cell, method]; replication <= wanted; replication += Step)
        {
            if (!store.Has(Cell.Key, method, replication))
            {
                yield return replication;
            }
        }
    }
}

/// <summary>One of several processes that divide a plan among themselves without talking, numbered from 1.</summary>
internal sealed record Shard(int Number, int Count)
{
    public const int Most = 10_000;

    /// <summary>A cell is cut into at least this many pieces, if there are as many shards.</summary>
    private const int FewestPieces = 8;

    /// <summary>Enough pieces for each shard that their costs even out.</summary>
    private const int PiecesPerShard = 32;

    public static Shard Whole { get; } = new(1, 1);

    /// <summary>Names its lock and starts the names of its parts.</summary>
    public string Name => Count == 1 ? "all" : $"shard{Number}of{Count}";

    /// <summary>0/N is the same as N/N, so that a scheduler may count from either.</summary>
    public static Shard Parse(string text) =>
        text.Split('/') is [string first, string second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out int number)
        && int.TryParse(second, CultureInfo.InvariantCulture, out int count)
        && count is >= 1 and <= Most
        && number >= 0
        && number <= count
            ? new Shard(number == 0 ? count : number, count)
            : throw new InputException(
                $"--shard must be I/N, as in 2/8, with I at most N and N at most {Most}, but is '{text}'."
            );

    /// <summary>Equal for shards that divide the same cells in the same way, and so can never make the same row.</summary>
    public string Division(Grid grid, Plan plan) =>
        Digest.Of([Numbers.Whole(Count), .. InOrderOfCost(grid, plan).Select(cell => cell.Key)], 8) + "-";

    /// <summary>
    /// Each cell is cut into equal pieces, which are dealt out in turn. Up to eight shards, each gets a piece of every cell and
    /// so exactly its share of the cost. With more, cells of like cost are dealt one after another.
    /// </summary>
    public IReadOnlyList<Assignment> Assignments(Grid grid, Plan plan)
    {
        Cell[] cells = Count == 1 ? [.. grid.Cells] : InOrderOfCost(grid, plan);
        int pieces = Math.Min(Count, Math.Max(FewestPieces, PiecesPerShard * Count / cells.Length));
        return
        [
            .. from c in Enumerable.Range(0, cells.Length)
            let piece = (int)((Number - 1 + Count - (long)c * pieces % Count) % Count)
            where piece < pieces
            select new Assignment(cells[c], (piece + c) % pieces + 1, pieces),
        ];
    }

    private static Cell[] InOrderOfCost(Grid grid, Plan plan) =>
        [
            .. grid
                .Cells.Where(cell => plan.Longest(cell) > 0)
                .OrderBy(
                    cell =>
                        string.Join(
                            ',',
                            cell.Methods.Where(method => plan.Includes(cell, method.Id)).Select(method => method.Id)
                        ),
                    StringComparer.Ordinal
                )
                .ThenByDescending(cell => cell.Recipe["population"]!["n"]!.Number()),
        ];
}
