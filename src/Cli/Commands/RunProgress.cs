using System.Diagnostics;
using Serilog;
using Serilog.Events;
using Sim.Cli.Shell;
using Sim.Reports.Formats;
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
        bool startsRound = done < total && (ended || !clock.IsRunning);
        if (startsRound)
        {
            ended = false;
            lastLine = TimeSpan.Zero;
            clock.Restart();
        }
        string line = Describe(done, total);
        if (bar is not null)
        {
            bar.Value = total == 0 ? 100 : 100.0 * done / total;
            bar.Description = line;
        }
        bool isLineDue = done == total || clock.Elapsed - lastLine >= LineEvery;
        if (isLineDue && !ended)
        {
            lastLine = clock.Elapsed;
            ended = done == total;
            log.Write(bar is null ? LogEventLevel.Information : LogEventLevel.Debug, "{Progress:l}", line);
        }
    }

    public void Note(string message) => log.Information("note: {Message:l}", UserText.OneLine(message));

    public void Warn(string message) => log.Warning("{Message:l}", message);

    public void Failed(Cell cell, string method, int replication, Exception error)
    {
        int count = Interlocked.Increment(ref traces);
        if (count <= MostTracesLogged)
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

    private string Describe(long done, long total)
    {
        if (total == 0)
        {
            return "Nothing is missing from the run";
        }
        string fits = $"{done} of {total} fits ({100 * done / total}%)";
        if (done == total)
        {
            return $"{fits} in {Durations.Show(clock.Elapsed)}";
        }
        if (done == 0)
        {
            return $"{fits} so far";
        }
        TimeSpan left = clock.Elapsed * ((total - done) / (double)done);
        return $"{fits} so far, about {Durations.Show(left)} left";
    }
}
