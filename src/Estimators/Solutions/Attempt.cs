using Sim.Estimators.Fits;

namespace Sim.Estimators.Solutions;

/// <summary>How a search ended.</summary>
/// <param name="Solution">Null if none was found.</param>
/// <param name="Outcome">What went wrong on the way.</param>
/// <param name="LastPoint">The free parameters where a search without a solution stopped.</param>
internal readonly record struct Attempt<TSolution>(TSolution? Solution, Outcome Outcome, double[]? LastPoint = null)
    where TSolution : class, ISolution;
