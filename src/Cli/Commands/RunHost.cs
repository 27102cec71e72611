using System.Globalization;
using System.Runtime.InteropServices;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Sim.Cli.Shell;
using Sim.Simulation.Running;
using Sim.Simulation.Store;
using Spectre.Console;

namespace Sim.Cli.Commands;

/// <summary>
/// The surroundings of a long run: Ctrl+C and SIGTERM become cancellation, and Serilog keeps the log.
/// </summary>
internal sealed class RunHost : IDisposable
{
    private const int MostLogBytes = 50 * 1024 * 1024;

    private readonly Terminal terminal;
    private readonly CancellationTokenSource stop = new();
    private readonly PosixSignalRegistration[] signals;

    public RunHost(Terminal terminal, TimeSpan timeLimit)
    {
        this.terminal = terminal;
        PosixSignal[] stopping = [PosixSignal.SIGINT, PosixSignal.SIGQUIT, PosixSignal.SIGTERM];
        signals = [.. stopping.Select(signal => PosixSignalRegistration.Create(signal, OnSignal))];
        stop.CancelAfter(timeLimit);
    }

    public CancellationToken Stopping => stop.Token;

    /// <summary>
    /// Does the work under a progress bar or, where standard error is not a terminal, with plain lines.
    /// </summary>
    public void Watch(RunFolder run, RunSettings settings, Action<IRunObserver> work)
    {
        using Logger log = OpenLog(run, settings.Shard);
        log.Debug(
            "Sim {Version} starts on {Run} with {Workers} workers",
            Manifest.ProgramVersion,
            run.Manifest.Id,
            settings.Workers
        );
        if (!terminal.IsInteractive)
        {
            work(new RunProgress(log, bar: null));
            return;
        }
        var console = new AnsiConsoleSettings { Out = new AnsiConsoleOutput(terminal.Error) };
        Progress display = AnsiConsole.Create(console).Progress();
        display.Columns(new ProgressBarColumn(), new TaskDescriptionColumn());
        display.Start(context => work(new RunProgress(log, context.AddTask("starting"))));
    }

    public void Dispose()
    {
        Array.ForEach(signals, signal => signal.Dispose());
        stop.Dispose();
    }

    private void OnSignal(PosixSignalContext context)
    {
        context.Cancel = true;
        stop.Cancel();
    }

    /// <summary>Serilog guards a shared file on one machine only, so each shard has a log of its own.</summary>
    private Logger OpenLog(RunFolder run, Shard shard) =>
        new LoggerConfiguration()
            .MinimumLevel.Debug()
            .WriteTo.Sink(new TerminalSink(terminal), LogEventLevel.Information)
            .WriteTo.File(
                run.FileOf(shard.Count == 1 ? "sim.log" : Path.Combine("logs", $"{shard.Name}.log")),
                formatProvider: CultureInfo.InvariantCulture,
                shared: true,
                fileSizeLimitBytes: MostLogBytes
            )
            .CreateLogger();

    private sealed class TerminalSink(Terminal terminal) : ILogEventSink
    {
        public void Emit(LogEvent logEvent)
        {
            string message = logEvent.RenderMessage(CultureInfo.InvariantCulture);
            if (logEvent.Level >= LogEventLevel.Warning)
            {
                terminal.Warn(message);
            }
            else
            {
                terminal.Error.WriteLine(message);
            }
        }
    }
}
