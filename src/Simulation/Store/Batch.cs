using Sim.Estimators.Fits;
using Sim.Simulation.Grids;

namespace Sim.Simulation.Store;

internal readonly record struct StoredFit(int Replication, Fit Fit);

/// <summary>One method's fits, in order of replication.</summary>
internal sealed record Block(string Method, TermList Terms, List<StoredFit> Fits);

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
    public Batch Where(Func<string, int, bool> keep) =>
        this with
        {
            Blocks =
            [
                .. Blocks
                    .Select(block =>
                        block with
                        {
                            Fits = block.Fits.FindAll(fit => keep(block.Method, fit.Replication)),
                        }
                    )
                    .Where(block => block.Fits.Count > 0),
            ],
        };
}
