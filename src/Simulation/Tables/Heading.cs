namespace Sim.Simulation.Tables;

/// <summary>One level of one dimension of a table.</summary>
internal sealed record Heading(string Dimension, string Label, Func<Slice, Slice> Narrow);
