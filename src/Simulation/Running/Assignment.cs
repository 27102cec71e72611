namespace Sim.Simulation;

/// <summary>The replications first, first + step, ... of one cell.</summary>
internal sealed record Assignment(Cell Cell, int First, int Step);
