namespace Sim.Simulation.Files;

/// <summary>How to wait for a lock.</summary>
/// <param name="Notify">Called once, if the wait is long enough to notice.</param>
/// <param name="Cancellation">Ends the wait with <see cref="OperationCanceledException"/>.</param>
internal readonly record struct Waiting(Action? Notify, CancellationToken Cancellation)
{
    public static Waiting Silently(CancellationToken cancellation) => new(null, cancellation);

    public static Waiting With(Action<string> warn, CancellationToken cancellation) =>
        new(() => warn("Another process is working on this run. Waiting for it to end."), cancellation);
}
