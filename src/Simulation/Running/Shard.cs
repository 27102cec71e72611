using System.Globalization;
using Sim.Models;
using Sim.Models.Input;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;

namespace Sim.Simulation.Running;

/// <summary>One of several processes that divide a plan among themselves without talking, numbered from 1.</summary>
internal sealed record Shard(int Number, int Count)
{
    public const int MostShards = 10_000;

    /// <summary>A cell is cut into at least this many pieces, if there are as many shards.</summary>
    private const int FewestPieces = 8;

    /// <summary>Enough pieces for each shard that their costs even out.</summary>
    private const int PiecesPerShard = 32;

    private const int DivisionDigits = 8;

    public static Shard Whole { get; } = new(1, 1);

    /// <summary>Names its lock and starts the names of its parts.</summary>
    public string Name => Count == 1 ? "all" : $"shard{Number}of{Count}";

    /// <summary>0/N is the same as N/N, so that a scheduler may count from either.</summary>
    public static Shard Parse(string text)
    {
        if (
            !TryParseFraction(text, out int number, out int count)
            || count is < 1 or > MostShards
            || number < 0
            || number > count
        )
        {
            throw new InputException(
                $"--shard must be I/N, as in 2/8, with I at most N and N at most {MostShards}, but is '{text}'."
            );
        }
        return new Shard(number == 0 ? count : number, count);
    }

    /// <summary>
    /// Equal for shards that divide the same cells in the same way, and so can never make the same row.
    /// </summary>
    public string Division(Grid grid, Plan plan)
    {
        IEnumerable<string> cells = InOrderOfCost(grid, plan).Select(cell => cell.Key);
        return Digest.Of([Numbers.Whole(Count), .. cells], DivisionDigits) + "-";
    }

    /// <summary>
    /// Each cell is cut into equal pieces, which are dealt out in turn. Up to eight shards, each gets a piece of every
    /// cell and so exactly its share of the cost. With more, cells of like cost are dealt one after another.
    /// </summary>
    public IReadOnlyList<Assignment> Assignments(Grid grid, Plan plan)
    {
        Cell[] cells = Count == 1 ? [.. grid.Cells] : InOrderOfCost(grid, plan);
        int piecesForBalance = PiecesPerShard * Count / cells.Length;
        int piecesPerCell = Math.Min(Count, Math.Max(FewestPieces, piecesForBalance));
        int ownIndex = Number - 1;
        List<Assignment> assignments = [];
        for (int position = 0; position < cells.Length; position++)
        {
            long dealtBefore = (long)position * piecesPerCell;
            int shardOfFirstPiece = (int)(dealtBefore % Count);
            int ownPiece = (ownIndex - shardOfFirstPiece + Count) % Count;
            if (ownPiece < piecesPerCell)
            {
                // Rotated from cell to cell, since the pieces that start earliest can have one replication more.
                int firstReplication = (ownPiece + position) % piecesPerCell + 1;
                assignments.Add(new Assignment(cells[position], firstReplication, Step: piecesPerCell));
            }
        }
        return assignments;
    }

    private static bool TryParseFraction(string text, out int number, out int count)
    {
        number = 0;
        count = 0;
        string[] sides = text.Split('/');
        return sides.Length == 2
            && int.TryParse(sides[0], CultureInfo.InvariantCulture, out number)
            && int.TryParse(sides[1], CultureInfo.InvariantCulture, out count);
    }

    /// <summary>Cells with the same methods together, and among them the largest samples first.</summary>
    private static Cell[] InOrderOfCost(Grid grid, Plan plan)
    {
        string PlannedMethods(Cell cell) => string.Join(',', cell.MethodIds.Where(id => plan.Includes(cell, id)));
        static double SampleSize(Cell cell) => PopulationGroups.SizeOf(cell.Recipe["population"]!);

        IEnumerable<Cell> planned = grid.Cells.Where(cell => plan.MostReplications(cell) > 0);
        return [.. planned.OrderBy(PlannedMethods, StringComparer.Ordinal).ThenByDescending(SampleSize)];
    }
}
