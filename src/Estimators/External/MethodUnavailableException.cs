namespace Sim.Estimators.External;

/// <summary>
/// A user's method cannot be started. No data set is to blame, so this stops a run and is never stored as a failed fit.
/// </summary>
internal sealed class MethodUnavailableException(string message) : Exception(message);
