using System.Text.Json.Nodes;
using Sim.Models.Input;

namespace Sim.Simulation.Yaml;

internal sealed record ListNode(IReadOnlyList<Node> Values, Place Place) : Node(Place)
{
    public override string Canonical => $"[{string.Join(", ", Values.Select(item => item.Canonical))}]";

    public override JsonNode? ToJson() => new JsonArray([.. Values.Select(item => item.ToJson())]);
}
