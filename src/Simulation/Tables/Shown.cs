using Sim.Simulation.Yaml;

namespace Sim.Simulation.Tables;

/// <summary>
/// One kind of number in a table: a measure, or a value of the levels themselves such as <c>$model.rho</c>.
/// </summary>
internal sealed record Shown(
    string Label,
    string? Measure,
    Node? Target,
    Node? LevelValue,
    double Times,
    int Digits,
    double[] Guides,
    double? Band = null
);
