using System.Text.Json.Serialization;

namespace Sim.Simulation.Store;

/// <summary>The JSON in the footer of a part.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(PartIndex))]
internal sealed partial class StoreJson : JsonSerializerContext;
