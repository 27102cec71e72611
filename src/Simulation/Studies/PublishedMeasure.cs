namespace Sim.Simulation.Studies;

/// <summary>Which of our measures a printed one is.</summary>
internal sealed record PublishedMeasure(string Measure, string? Target, double Times);
