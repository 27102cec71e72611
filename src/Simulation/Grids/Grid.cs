namespace Sim.Simulation.Grids;

/// <summary>The cells of a study or a run, in the order of its factors' levels.</summary>
internal sealed record Grid(IReadOnlyList<Factor> Factors, IReadOnlyList<Cell> Cells, IReadOnlyList<string> Methods)
{
    /// <summary>This grid, followed by those levels, cells and methods of an earlier one that were run.</summary>
    public Grid Union(Grid earlier, Func<Cell, string, bool> wasRun)
    {
        Cell[] run =
        [
            .. earlier.Cells.Select(cell => WithMethodsRun(cell, wasRun)).Where(cell => cell.Methods.Count > 0),
        ];
        Factor[] factors = [.. Factors.Select(factor => WithLevelsOf(factor, run))];
        Cell[] cells = [.. Cells.Concat(run).GroupBy(cell => cell.Key).Select(WithMethodsOfAll)];
        string[] methods = [.. Methods.Union(run.SelectMany(cell => cell.MethodIds))];
        return new Grid(factors, cells, methods);
    }

    private static Cell WithMethodsRun(Cell cell, Func<Cell, string, bool> wasRun)
    {
        MethodRecipe[] methods = [.. cell.Methods.Where(method => wasRun(cell, method.Id))];
        return cell with { Methods = methods };
    }

    private static Cell WithMethodsOfAll(IEnumerable<Cell> versions)
    {
        MethodRecipe[] methods = [.. versions.SelectMany(cell => cell.Methods).DistinctBy(method => method.Id)];
        return versions.First() with { Methods = methods };
    }

    private static Factor WithLevelsOf(Factor factor, Cell[] cells)
    {
        IEnumerable<Level> levels = cells.Select(cell => cell.At[factor.Name]).OfType<Level>();
        return factor with { Levels = [.. factor.Levels.UnionBy(levels, level => level.Key)] };
    }
}
