using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Sim.Models.Input;

namespace Sim.Simulation.Files;

/// <summary>
/// JSON that people read too: indented, with no more escapes than it needs, and ending in a line break.
/// </summary>
internal static class ReadableJson
{
    /// <summary>Room for the deepest study inside a manifest.</summary>
    public const int MaxDepth = 2 * Limits.Nesting;

    private static readonly JsonSerializerOptions Options = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        MaxDepth = MaxDepth,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string ToReadable(this JsonNode json) => json.ToJsonString(Options) + "\n";
}
