using Sim.Models;
using Sim.Models.Input;
using Sim.Simulation.Grids;

namespace Sim.Simulation.Store;

/// <summary>How many replications are wanted of each method in each cell.</summary>
internal sealed class Plan
{
    private readonly Dictionary<(string Cell, string Method), int> wanted = [];

    public Plan(IEnumerable<(string Cell, string Method, int Replications)> work)
    {
        foreach ((string cell, string method, int replications) in work)
        {
            wanted[(cell, method)] = Math.Max(replications, wanted.GetValueOrDefault((cell, method)));
        }
    }

    public IEnumerable<(string Cell, string Method, int Replications)> Work =>
        wanted.Select(entry => (entry.Key.Cell, entry.Key.Method, entry.Value));

    /// <summary>The number of fits.</summary>
    public long Size => wanted.Values.Sum(count => (long)count);

    public int this[Cell cell, string method] => wanted.GetValueOrDefault((cell.Key, method));

    public static Plan Of(Grid grid, Request request)
    {
        var where = new Selection(request.Where, grid.Factors);
        string Known(string method) => grid.Methods[grid.Methods.Find(method, new Place("--methods"), "method")];
        IReadOnlyList<string> methods = request.Methods?.Select(Known).ToArray() ?? grid.Methods;
        bool IsReached(Cell cell) => request.Search is null || request.Reached.ContainsKey(cell.Key);
        List<(string Cell, string Method, int Replications)> work = [];
        foreach (Cell cell in grid.Cells.Where(cell => IsReached(cell) && where.Contains(cell.At)))
        {
            int replications = request.Reached.GetValueOrDefault(cell.Key, request.Replications ?? cell.Replications);
            foreach (string method in cell.MethodIds.Where(methods.Contains))
            {
                work.Add((cell.Key, method, replications));
            }
        }
        var plan = new Plan(work);
        if (plan.Size == 0)
        {
            throw new InputException(
                "no cell of the study has those levels and methods together. Loosen --where or --methods."
            );
        }
        return plan;
    }

    public bool Includes(Cell cell, string method) => this[cell, method] > 0;

    /// <summary>The cells that have work, each with only its methods that have.</summary>
    public IEnumerable<Cell> CellsOf(Grid grid) =>
        grid
            .Cells.Select(cell => cell with { Methods = [.. cell.Methods.Where(method => Includes(cell, method.Id))] })
            .Where(cell => cell.Methods.Count > 0);

    public int MostReplications(Cell cell) => cell.Methods.Max(method => this[cell, method.Id]);

    public long DoneIn(PartStore store) =>
        Work.Sum(work => (long)store.Count(work.Cell, work.Method, work.Replications));
}
