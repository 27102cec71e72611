using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;

namespace Sim.Simulation.Running;

/// <summary>
/// Fits waiting to be saved. When it is full the workers wait, so a slow disk cannot make memory grow.
/// </summary>
internal sealed class FinishedFits
{
    private const int FullRows = 100_000;

    /// <summary>A fit costs about as much memory as three more rows.</summary>
    private const int OverheadRows = 3;

    /// <summary>How often a waiting worker looks whether the run was stopped.</summary>
    private const int PollMilliseconds = 100;

    private readonly object gate = new();
    private List<Finished> waiting = [];
    private int rows;
    private long count;

    /// <summary>All that were ever added.</summary>
    public long Count => Interlocked.Read(ref count);

    public void Add(Cell cell, BoundMethod method, StoredFit stored, CancellationToken stop)
    {
        lock (gate)
        {
            while (rows >= FullRows && !stop.IsCancellationRequested)
            {
                Monitor.PulseAll(gate);
                Monitor.Wait(gate, PollMilliseconds);
            }
            waiting.Add(new Finished(cell, method, stored));
            rows += method.Terms.Count + OverheadRows;
            Interlocked.Increment(ref count);
        }
    }

    public bool WaitUntilFull(TimeSpan atMost)
    {
        lock (gate)
        {
            if (rows < FullRows)
            {
                Monitor.Wait(gate, atMost);
            }
            return rows >= FullRows;
        }
    }

    public void Wake()
    {
        lock (gate)
        {
            Monitor.PulseAll(gate);
        }
    }

    public IEnumerable<Batch> Take()
    {
        List<Finished> taken;
        lock (gate)
        {
            taken = waiting;
            waiting = new List<Finished>(taken.Count);
            rows = 0;
            Monitor.PulseAll(gate);
        }
        return taken.GroupBy(fit => (fit.Cell.Key, Batch.WindowOf(fit.Stored.Replication))).Select(BatchOf);
    }

    private static Batch BatchOf(IEnumerable<Finished> window)
    {
        List<Block> blocks = [];
        foreach (IGrouping<BoundMethod, StoredFit> fits in window.GroupBy(fit => fit.Method, fit => fit.Stored))
        {
            BoundMethod method = fits.Key;
            blocks.Add(new Block(method.Id, method.Terms, [.. fits.OrderBy(stored => stored.Replication)]));
        }
        return new Batch(window.First().Cell, blocks);
    }

    private readonly record struct Finished(Cell Cell, BoundMethod Method, StoredFit Stored);
}
