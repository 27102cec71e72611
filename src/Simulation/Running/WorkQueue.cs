using System.Collections;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;

namespace Sim.Simulation.Running;

/// <summary>Hands out one replication at a time, so no core waits at the end for longer than one takes.</summary>
internal sealed class WorkQueue
{
    private readonly Queue<(Cell Cell, BitArray[] Missing)> cells = [];
    private readonly Lock gate = new();
    private Condition? condition;
    private int replication;

    public WorkQueue(Plan plan, IReadOnlyList<Assignment> assignments, PartStore store)
    {
        foreach (Assignment assignment in assignments)
        {
            Cell cell = assignment.Cell;
            BitArray[] missing = [.. cell.Methods.Select(_ => new BitArray(plan.MostReplications(cell) + 1))];
            foreach ((MethodRecipe method, BitArray bits) in cell.Methods.Zip(missing))
            {
                foreach (int lacking in assignment.Missing(plan, method.Id, store))
                {
                    bits[lacking] = true;
                    Size++;
                }
            }
            if (missing.Any(bits => bits.HasAnySet()))
            {
                cells.Enqueue((cell, missing));
            }
        }
    }

    /// <summary>The number of fits to compute.</summary>
    public long Size { get; }

    public (Condition Condition, int Replication, BoundMethod[] Methods)? TryTake(ConditionBuilder builder)
    {
        lock (gate)
        {
            while (cells.TryPeek(out (Cell Cell, BitArray[] Missing) next))
            {
                condition ??= builder.Of(next.Cell);
                int last = next.Missing[0].Length - 1;
                while (replication < last)
                {
                    replication++;
                    BoundMethod[] methods = [.. condition.Methods.Where((_, m) => next.Missing[m][replication])];
                    if (methods.Length > 0)
                    {
                        return (condition, replication, methods);
                    }
                }
                condition = null;
                replication = 0;
                cells.Dequeue();
            }
            return null;
        }
    }
}
