using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;

namespace Sim.Simulation.Running;

/// <summary>Fits waiting to be saved. When it is full the workers wait, so a slow disk cannot make memory grow.</summary>
internal sealed class FinishedFits
{
    private const int FullRows = 100_000;

    private readonly object gate = new();
    private List<(Cell Cell, BoundMethod Method, StoredFit Stored)> waiting = [];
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
                Monitor.Wait(gate, 100);
            }
            waiting.Add((cell, method, stored));

            // A fit costs about as much memory as three more rows.
            rows += method.Terms.Count + 3;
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
        List<(Cell Cell, BoundMethod Method, StoredFit Stored)> taken;
        lock (gate)
        {
            (taken, waiting, rows) = (waiting, new(waiting.Count), 0);
            Monitor.PulseAll(gate);
        }
        return taken
            .GroupBy(fit => (fit.Cell.Key, Batch.WindowOf(fit.Stored.Replication)))
            .Select(window => new Batch(
                window.First().Cell,
                [
                    .. window
                        .GroupBy(fit => fit.Method, fit => fit.Stored)
                        .Select(own => new Block(
                            own.Key.Id,
                            own.Key.Terms,
                            [.. own.OrderBy(stored => stored.Replication)]
                        )),
                ]
            ));
    }
}
