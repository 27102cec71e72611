using System.Text.Json.Serialization;

namespace Sim.Simulation.Summaries;

/// <summary>The JSON in the footer of a summary.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(SummaryNotes))]
internal sealed partial class SummaryJson : JsonSerializerContext;
