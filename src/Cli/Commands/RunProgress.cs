using System.Diagnostics;
using Serilog;
using Serilog.Events;
using Sim.Cli.Shell;
using Sim.Simulation.Grids;
using Sim.Simulation.Running;
using Spectre.Console;

namespace Sim.Cli.Commands;

/// <summary>Shows how far a run is and how long it has to go.</summary>
internal sealed class RunProgress(ILogger log, ProgressTask? bar) : IRunObserver
{
    private const int MostTracesLogged = 20;
    private static readonly TimeSpan LineEvery = TimeSpan.FromSeconds(10);

    private readonly Stopwatch clock = new();
    private TimeSpan lastLine;
    private int traces;
    private bool ended;

    public void Progress(long done, long total)
    {
        if (done < total && (ended || !clock.IsRunning))
        {
            (ended, lastLine) = (false, TimeSpan.Zero);
            clock.Restart();
        }
        string time =
            done == total ? $"in {Durations.Show(clock.Elapsed)}"
            : done == 0 ? "so far"
            : $"so far, about {Durations.Show(clock.Elapsed * ((total - done) / (double)done))} left";
        string line = total == 0 ? "Nothing is missing" : $"{done} of {total} fits ({100 * done / total}%) {time}";
        if (bar is not null)
        {
            (bar.Value, bar.Description) = (total == 0 ? 100 : 100.0 * done / total, line);
        }
        if (!ended && (done == total || clock.Elapsed - lastLine >= LineEvery))
        {
            (lastLine, ended) = (clock.Elapsed, done == total);
            log.Write(bar is null ? LogEventLevel.Information : LogEventLevel.Debug, "{Progress:l}", line);
        }
    }

    public void Warn(string message) => log.Warning("{Message:l}", message);

    public void Failed(Cell cell, string method, int replication, Exception error)
    {
        if (Interlocked.Increment(ref traces) <= MostTracesLogged)
        {
            log.Debug(
                error,
                "{Method} threw in replication {Replication} of {Cell}",
                method,
                replication,
                cell.At.ToString()
            );
        }
    }
}
