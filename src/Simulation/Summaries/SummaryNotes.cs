using System.Text.Json.Serialization;

namespace Sim.Simulation.Summaries;

/// <summary>What a summary holds besides its rows.</summary>
/// <param name="Basis">
/// A digest of the rows and rules that it was made from, which tells when it is out of date.
/// </param>
/// <param name="Done">The fits that are stored, of those asked for.</param>
/// <param name="Planned">The fits that were asked for.</param>
/// <param name="Failures">Grouped by method and reason.</param>
/// <param name="AverageErrors">
/// The Monte Carlo errors of the averages that the study's tables show, by query key.
/// </param>
/// <param name="Anovas">The effects that the study's tables test.</param>
/// <param name="Intervals">For the zip plot.</param>
/// <param name="Program">The version of Sim that made it. Null in format 1.</param>
/// <param name="Revision">That of the measures' formulas.</param>
/// <param name="Subject">A digest of the study and what was asked of it. Null in format 1.</param>
internal sealed record SummaryNotes(
    string Basis,
    long Done,
    long Planned,
    List<Failure> Failures,
    [property: JsonPropertyName("pooled")] Dictionary<string, double> AverageErrors,
    List<AnovaRow> Anovas,
    IntervalSample? Intervals = null,
    string? Program = null,
    int Revision = 1,
    string? Subject = null
);
