namespace Sim.Simulation.Summaries;

/// <summary>
/// One method's intervals, from the one that holds the true value most easily. The first so many hold it.
/// </summary>
internal sealed record RankedIntervals(string Method, float[] Lower, float[] Upper, int Covering);
