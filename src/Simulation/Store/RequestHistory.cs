using Sim.Simulation.Grids;
using Sim.Simulation.Studies;

namespace Sim.Simulation.Store;

/// <summary>
/// What a run's requests come to. For each cell and method the latest request decides, and only what the current study
/// has counts. So a request gives the same tables whatever the folder held before.
/// </summary>
internal sealed class RequestHistory
{
    private readonly Dictionary<string, Cell> current;
    private readonly Dictionary<string, Plan> notOverridden = [];
    private readonly List<MethodRecipe> methods = [];

    public RequestHistory(IReadOnlyList<Study> studies, IReadOnlyList<Request> requests)
    {
        current = studies[^1].Grid.Cells.ToDictionary(cell => cell.Key);
        HashSet<(string Cell, string Method)> decided = [];
        List<Plan> all = [];
        foreach (Request request in requests.Reverse())
        {
            Grid grid = studies[request.Study].Grid;
            Plan plan = Plan.Of(grid, request);
            all.Add(plan);
            methods.AddRange(
                grid.Cells.SelectMany(cell => cell.Methods.Where(method => plan.Includes(cell, method.Id)))
            );
            notOverridden[request.Key] = new Plan(plan.Work.Where(work => !decided.Contains((work.Cell, work.Method))));
            if (!request.OnlyAdds)
            {
                decided.UnionWith(plan.Work.Select(work => (work.Cell, work.Method)));
            }
        }
        EverAsked = new Plan(all.SelectMany(plan => plan.Work));
        InForce = new Plan(requests.SelectMany(request => InForceOf(request).Work));
    }

    /// <summary>What may have rows, which the run keeps.</summary>
    public Plan EverAsked { get; }

    /// <summary>What the tables show, and what <c>sim resume</c> completes.</summary>
    public Plan InForce { get; }

    /// <summary>One of each id and kind that was ever asked for.</summary>
    public IEnumerable<MethodRecipe> Methods => methods.DistinctBy(method => (method.Id, method.Kind));

    public bool IsOverridden(Request request) => notOverridden[request.Key].Size == 0;

    /// <summary>A request for a study's own number of replications follows that number down.</summary>
    public Plan InForceOf(Request request)
    {
        List<(string Cell, string Method, int Replications)> work = [];
        foreach ((string key, string method, int replications) in notOverridden[request.Key].Work)
        {
            if (current.TryGetValue(key, out Cell? cell) && cell.MethodIds.Contains(method))
            {
                bool followsStudy = request.Replications is null && !request.Reached.ContainsKey(key);
                work.Add((key, method, followsStudy ? Math.Min(replications, cell.Replications) : replications));
            }
        }
        return new Plan(work);
    }
}
