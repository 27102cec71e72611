namespace Sim.Simulation.Grids;

/// <summary>The cells of a study or a run, in the order of its factors' levels.</summary>
internal sealed record Grid(IReadOnlyList<Factor> Factors, IReadOnlyList<Cell> Cells, IReadOnlyList<string> Methods)
{
    /// <summary>This grid, followed by those levels, cells and methods of an earlier one that were run.</summary>
    public Grid Union(Grid earlier, Func<Cell, string, bool> wasRun)
    {
        Cell[] run =
        [
            .. earlier
                .Cells.Select(cell =>
                    cell with
                    {
                        Methods = [.. cell.Methods.Where(method => wasRun(cell, method.Id))],
                    }
                )
                .Where(cell => cell.Methods.Count > 0),
        ];
        Cell[] cells =
        [
            .. Cells
                .Concat(run)
                .GroupBy(cell => cell.Key)
                .Select(same =>
                    same.First() with
                    {
                        Methods = [.. same.SelectMany(cell => cell.Methods).DistinctBy(method => method.Id)],
                    }
                ),
        ];
        return new Grid(
            [
                .. Factors.Select(factor =>
                    factor with
                    {
                        Levels =
                        [
                            .. factor.Levels.UnionBy(run.Select(cell => cell.At[factor.Name]).OfType<Level>(), level =>
                                level.Key
                            ),
                        ],
                    }
                ),
            ],
            cells,
            [.. Methods.Union(run.SelectMany(cell => cell.Methods.Select(method => method.Id)))]
        );
    }
}
