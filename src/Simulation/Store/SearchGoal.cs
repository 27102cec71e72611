using System.Text.Json.Nodes;
using Sim.Models.Input;
using Sim.Simulation.Measures;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Store;

/// <summary><c>sim plan</c>: find the level of a factor at which a measure has a value.</summary>
/// <param name="Factor">The factor.</param>
/// <param name="Measure">The measure.</param>
/// <param name="Target">A term, group or outcome; null for a measure of whole fits.</param>
/// <param name="Value">What the measure should be.</param>
/// <param name="Replications">How many each search spends near its answer.</param>
/// <param name="Start">The levels that it tries first, with commas between them.</param>
internal sealed record SearchGoal(
    string Factor,
    string Measure,
    string? Target,
    double Value,
    int Replications,
    string Start
)
{
    public string Subject => Target is null ? Measure : $"{Measure} of {Target}";

    public static SearchGoal Read(Node node)
    {
        Node Required(string key) => node[key] ?? throw node.Expected($"a mapping with a '{key}'");
        return new SearchGoal(
            Required("factor").Text,
            MeasureList.Read(Required("measure")),
            node["target"]?.Text,
            Required("value").Number(),
            Required("replications").Whole(1, Limits.Replications),
            Required("start").Text
        );
    }

    public JsonObject ToJson() =>
        new()
        {
            ["factor"] = Factor,
            ["measure"] = Measure,
            ["target"] = Target,
            ["value"] = Value,
            ["replications"] = Replications,
            ["start"] = Start,
        };
}
