using System.Diagnostics;
using Sim.Numerics;

namespace Sim.Cli.Shell;

/// <summary>Says now and then how far a long fit is. A short one says nothing.</summary>
internal sealed class FitProgress(Terminal terminal, TimeSpan lineEvery)
{
    private readonly Lock gate = new();
    private long lastLine = Stopwatch.GetTimestamp();

    public FitProgress(Terminal terminal)
        : this(terminal, TimeSpan.FromSeconds(terminal.IsInteractive ? 3 : 10)) { }

    /// <summary>The method that is at work.</summary>
    public string Method { get; set; } = "";

    public void Report(WorkDone work)
    {
        lock (gate)
        {
            if (Stopwatch.GetElapsedTime(lastLine) < lineEvery)
            {
                return;
            }
            lastLine = Stopwatch.GetTimestamp();
            string outOf = work.Total is long total ? $" of {total}" : "";
            terminal.Error.WriteLine($"{Method}: {work.Done}{outOf} {work.Step} so far");
        }
    }
}
