namespace Sim.Reports.Formats;

/// <summary>Rows under one heading, which is the levels of the table's panel dimensions.</summary>
internal sealed record Panel(IReadOnlyList<string> Levels, IReadOnlyList<Row> Rows);
