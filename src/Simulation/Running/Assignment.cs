using Sim.Simulation.Grids;
using Sim.Simulation.Store;

namespace Sim.Simulation.Running;

/// <summary>The replications first, first + step, ... of one cell.</summary>
internal sealed record Assignment(Cell Cell, int First, int Step)
{
    /// <summary>The cell with only those methods that lack one of these replications.</summary>
    public Cell Unfinished(Plan plan, PartStore store) =>
        Cell with
        {
            Methods = [.. Cell.Methods.Where(method => Missing(plan, method.Id, store).Any())],
        };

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
