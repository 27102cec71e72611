using System.Text.Json.Nodes;
using Sim.Models.Input;
using Sim.Simulation.Running;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Store;

/// <summary>What one <c>sim run</c> asked for. Null means all cells, all methods, the study's own replications, or no goal.</summary>
internal sealed record Request(
    MapNode? Where = null,
    IReadOnlyList<string>? Methods = null,
    int? Replications = null,
    PrecisionGoal? Until = null
)
{
    /// <summary>Which of the manifest's studies it refers to.</summary>
    public int Study { get; init; }

    /// <summary>By cell key, the replications that the goal has called for so far.</summary>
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
            Study = node["study"]?.Whole(0, int.MaxValue) ?? 0,
            Reached = (node["reached"]?.Entries ?? []).ToDictionary(
                entry => entry.Key,
                entry => entry.Value.Whole(1, Limits.Replications)
            ),
        };

    /// <summary>The options of <c>sim run</c> that ask for it.</summary>
    public IEnumerable<string> Arguments() =>
        [
            .. (Where?.Values ?? []).SelectMany(condition =>
                (string[])
                    [
                        "--where",
                        $"{condition.Key}={string.Join(',', condition.Value.Items.Select(level => level.Text))}",
                    ]
            ),
            .. Option("--methods", Methods is null ? null : string.Join(',', Methods)),
            .. Option("--reps", Replications),
            .. Option(
                "--until-mcse",
                Until is null
                    ? null
                    : $"{Until.Measure}{(Until.Target is null ? "" : ":")}{Until.Target}={Numbers.Exact(Until.Mcse)}"
            ),
            .. Option("--block", Until?.Block),
            .. Option("--max-reps", Until?.Cap),
        ];

    public JsonObject ToJson() =>
        new()
        {
            ["study"] = Study,
            ["where"] = Where?.ToJson(),
            ["methods"] = Methods is null
                ? null
                : new JsonArray([.. Methods.Select(method => JsonValue.Create(method))]),
            ["replications"] = Replications,
            ["until"] = Until?.ToJson(),
            ["reached"] = Until is null
                ? null
                : new JsonObject(Reached.Select(cell => KeyValuePair.Create(cell.Key, (JsonNode?)cell.Value))),
        };

    private static string[] Option(string name, object? value) => value is null ? [] : [name, $"{value}"];
}
