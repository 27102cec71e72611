using Sim.Simulation.Grids;

namespace Sim.Simulation.Store;

/// <summary>
/// The fits of one cell within one window of replications. It is a row group on disk and the most that is ever read at
/// once, so memory does not grow with the number of replications.
/// </summary>
internal sealed record Batch(Cell Cell, IReadOnlyList<Block> Blocks)
{
    private const int WindowSize = 1024;

    public int Rows => Blocks.Sum(block => block.Fits.Count * block.Terms.Count);

    public static int WindowOf(int replication) => (replication - 1) / WindowSize;

    /// <summary>With only the fits that pass a test of method and replication, and no empty block.</summary>
    public Batch Where(Func<string, int, bool> keep)
    {
        List<Block> blocks = [];
        foreach (Block block in Blocks)
        {
            List<StoredFit> kept = block.Fits.FindAll(fit => keep(block.Method, fit.Replication));
            if (kept.Count > 0)
            {
                blocks.Add(block with { Fits = kept });
            }
        }
        return this with { Blocks = blocks };
    }
}
