using System.Text.Json.Nodes;
using Sim.Models.Input;
using Sim.Simulation.Measures;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Store;

/// <summary>
/// What one <c>sim run</c> asked for. Null means all cells, all methods, the study's own replications, or no goal.
/// </summary>
internal sealed record Request(
    MapNode? Where = null,
    IReadOnlyList<string>? Methods = null,
    int? Replications = null,
    PrecisionGoal? Until = null
)
{
    /// <summary>Which of the manifest's studies it refers to.</summary>
    public int Study { get; init; }

    /// <summary>It overrides no earlier request, as in format 1 and when runs are merged.</summary>
    public bool OnlyAdds { get; init; }

    /// <summary>Set by <c>sim plan</c>. Then only the cells that it has reached are asked for.</summary>
    public SearchGoal? Search { get; init; }

    /// <summary>By cell key, the replications that the goal or the search has called for so far.</summary>
    public IReadOnlyDictionary<string, int> Reached { get; init; } = new Dictionary<string, int>();

    /// <summary>The same for the same request, however far it has got.</summary>
    public string Key => (this with { Reached = new Dictionary<string, int>() }).ToJson().ToJsonString();

    public static Request Read(Node node) =>
        new(
            node["where"] as MapNode,
            node["methods"]?.Items.Select(method => method.Text).ToArray(),
            node["replications"]?.Whole(1, Limits.Replications),
            node["until"] is Node goal ? PrecisionGoal.Read(goal) : null
        )
        {
            Search = node["search"] is Node search ? SearchGoal.Read(search) : null,
            OnlyAdds = node["only_adds"]?.Flag ?? false,
            Study = node["study"]?.Whole(0, int.MaxValue) ?? 0,
            Reached = (node["reached"]?.Entries ?? []).ToDictionary(
                entry => entry.Key,
                entry => entry.Value.Whole(1, Limits.Replications)
            ),
        };

    /// <summary>The options of <c>sim run</c> or <c>sim plan</c> that ask for it.</summary>
    public IEnumerable<string> Arguments()
    {
        List<string> arguments = [];
        void Add(string option, object? value)
        {
            if (value is not null)
            {
                arguments.AddRange([option, $"{value}"]);
            }
        }

        foreach (Entry clause in Where?.Values ?? [])
        {
            string levels = string.Join(',', clause.Value.Items.Select(level => level.Text));
            Add("--where", $"{clause.Key}={levels}");
        }
        Add("--methods", Methods is null ? null : string.Join(',', Methods));
        Add("--reps", Replications ?? Search?.Replications);
        Add("--factor", Search?.Factor);
        Add("--target", Search is null ? null : new MeasureValue(Search.Measure, Search.Target, Search.Value).Text);
        Add(PrecisionGoal.Option, Until?.Text);
        Add("--block", Until?.Block);
        Add("--max-reps", Until?.Cap);
        return arguments;
    }

    public JsonObject ToJson()
    {
        var json = new JsonObject
        {
            ["study"] = Study,
            ["where"] = Where?.ToJson(),
            ["methods"] = Methods is null ? null : ToJson(Methods),
            ["replications"] = Replications,
            ["only_adds"] = OnlyAdds,
            ["until"] = Until?.ToJson(),
            ["reached"] = Until is null && Search is null ? null : ToJson(Reached),
        };
        if (Search is not null)
        {
            json["search"] = Search.ToJson();
        }

        return json;
    }

    private static JsonArray ToJson(IReadOnlyList<string> methods) =>
        new([.. methods.Select(method => JsonValue.Create(method))]);

    private static JsonObject ToJson(IReadOnlyDictionary<string, int> reached) =>
        new(reached.Select(cell => KeyValuePair.Create(cell.Key, (JsonNode?)cell.Value)));
}
