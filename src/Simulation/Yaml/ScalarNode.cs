using System.Text.Json.Nodes;
using Sim.Models.Input;

namespace Sim.Simulation.Yaml;

internal sealed record ScalarNode(string? Value, Place Place) : Node(Place)
{
    public override string Canonical
    {
        get
        {
            if (Value is null)
            {
                return "nothing";
            }
            string[] lines = Value.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            return CanonicalOf(string.Join("; ", lines));
        }
    }

    /// <summary>A number in one spelling, so that 0.30 and 0.3 are the same. Other text stays as it is.</summary>
    public static string CanonicalOf(string text) =>
        Numbers.TryParse(text, out double number) ? Numbers.Exact(number) : text;

    public override JsonNode? ToJson() => Value is null ? null : JsonValue.Create(Value);
}
