namespace Sim.Numerics;

/// <summary>How far a step of a fit has come.</summary>
/// <param name="Step">What is counted, such as "imputations".</param>
/// <param name="Done">The count so far.</param>
/// <param name="Total">Null where it is not known in advance.</param>
internal readonly record struct WorkDone(string Step, long Done, long? Total = null);
