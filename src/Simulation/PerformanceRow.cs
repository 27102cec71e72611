namespace Sim.Simulation;

/// <summary>A row of a run's summary, as <c>sim export --summary</c> prints it.</summary>
/// <param name="Levels">The cell: a level for each factor that it has.</param>
/// <param name="Method">Null for a true value.</param>
/// <param name="Term">Null for a measure of whole fits.</param>
/// <param name="Measure">Such as <c>bias</c> or <c>coverage</c>.</param>
/// <param name="Value">The measure.</param>
/// <param name="Mcse">Its Monte Carlo standard error.</param>
/// <param name="Used">The replications behind it.</param>
public sealed record PerformanceRow(
    IReadOnlyDictionary<string, string> Levels,
    string? Method,
    string? Term,
    string Measure,
    double Value,
    double Mcse,
    int Used
);
