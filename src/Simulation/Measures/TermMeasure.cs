namespace Sim.Simulation.Measures;

internal delegate Measured Formula(in Sums sums, double truth, SummaryRules rules);

internal sealed record TermMeasure(string Id, string Help, Formula Compute);
