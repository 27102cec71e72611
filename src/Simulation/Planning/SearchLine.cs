using Sim.Models.Syntax;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Summaries;
using Sim.Simulation.Tables;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Planning;

/// <summary>The search of one method at one combination of the other factors.</summary>
internal sealed class SearchLine
{
    private readonly Study study;
    private readonly SearchGoal goal;

    /// <summary>One for each level of the lattice.</summary>
    private readonly Cell[] cells;
    private readonly LevelSearch search;
    private readonly SortedDictionary<int, CurvePoint> points = [];

    private SearchLine(Study study, SearchGoal goal, string method, Cell[] cells)
    {
        this.study = study;
        this.goal = goal;
        this.cells = cells;
        Method = method;
        Others = new Coordinates([.. cells[0].At.Levels.Where(each => each.Factor != goal.Factor)]);
        string[] levels = [.. cells.Select(cell => cell.At[goal.Factor]!.Key)];
        search = new LevelSearch(
            new Lattice([.. cells.Select(cell => cell.At[goal.Factor]!.Value.Number())]),
            new CurveTarget(goal.Value, study.IsShare(goal.Measure, goal.Target)),
            goal.Replications,
            goal.Start.Split(',').Select(level => Math.Max(0, levels.IndexOf(level)))
        );
    }

    public string Method { get; }

    public Coordinates Others { get; }

    public SearchAnswer Answer => search.Answer([.. points.Values]);

    /// <summary>The replications that it has asked for so far, by cell key.</summary>
    public IEnumerable<KeyValuePair<string, int>> Wanted =>
        search.Replications.Select(each => KeyValuePair.Create(cells[each.Key].Key, each.Value));

    /// <summary>In the order of the grid, and then of the methods.</summary>
    public static SearchLine[] AllOf(Study study, SearchGoal goal, MapNode? where, IReadOnlyList<string>? methods)
    {
        IEnumerable<Cell> chosen = Plan.Of(study.Grid, new Request(where, methods)).CellsOf(study.Grid);
        return
        [
            .. from line in chosen.GroupBy(cell => cell.At.KeyOver(factor => factor != goal.Factor))
            from method in line.First().MethodIds
            select new SearchLine(study, goal, method, [.. line]),
        ];
    }

    /// <summary>Reads the rows that it asked for, and asks for more or returns false.</summary>
    public bool TryExtend(PartStore store, ConditionBuilder builder)
    {
        foreach ((int index, int replications) in search.Replications)
        {
            if (points.GetValueOrDefault(index)?.Run != replications)
            {
                points[index] = PointAt(index, replications, store, builder);
            }
        }

        return search.TryExtend([.. points.Values]);
    }

    private CurvePoint PointAt(int index, int replications, PartStore store, ConditionBuilder builder)
    {
        Cell cell = cells[index];
        var rows = new PlannedRows(
            study,
            cell,
            TrueValues.Of(study, builder.DataOf(cell)),
            new Plan([(cell.Key, Method, replications)]),
            store
        );
        string? target = Query.TargetOf(goal.Target, goal.Measure);
        bool IsWanted(SummaryRow row) =>
            row.Measure == goal.Measure
            && (target is null ? row.Term is null : row.Term is Term term && study.Groups.Denotes(target, term));

        SummaryRow found = rows.Summarize(goal.Measure).Find(IsWanted);
        return new CurvePoint(index, found.Measured, found.Used, replications);
    }
}
