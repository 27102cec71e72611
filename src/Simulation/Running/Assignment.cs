using Sim.Simulation.Grids;
using Sim.Simulation.Store;

namespace Sim.Simulation.Running;

/// <summary>The replications first, first + step, ... of one cell.</summary>
internal sealed record Assignment(Cell Cell, int First, int Step)
{
    public IEnumerable<int> Missing(Plan plan, string method, PartStore store)
    {
        int wanted = plan[Cell, method];
        for (int replication = First; replication <= wanted; replication += Step)
        {
            if (!store.Has(Cell.Key, method, replication))
            {
                yield return replication;
            }
        }
    }
}
