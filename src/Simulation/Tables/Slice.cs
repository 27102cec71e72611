using Sim.Simulation.Grids;

namespace Sim.Simulation.Tables;

/// <summary>The cells and methods that one position in a table stands for, narrowed dimension by dimension.</summary>
internal sealed record Slice(IReadOnlyList<Cell> Cells, IReadOnlyList<string> Methods, string? Target, Shown Shown)
{
    /// <summary>Null where no cell has any of the methods, or where the entry is a level's value.</summary>
    public Query? Query =>
        Shown.Measure is string measure ? Query.Over(Cells, Methods, Shown.Target?.Text ?? Target, measure) : null;
}
