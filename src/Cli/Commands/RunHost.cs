using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Sim.Cli.Shell;
using Sim.Simulation.Running;
using Sim.Simulation.Store;
using Spectre.Console;

namespace Sim.Cli.Commands;

/// <summary>The surroundings of a long run: the host turns SIGINT and SIGTERM into cancellation, and Serilog keeps the log.</summary>
internal sealed class RunHost : IDisposable
{
    private readonly Terminal terminal;
    private readonly IHost host;
    private readonly CancellationTokenSource stop;

    public RunHost(Terminal terminal, TimeSpan timeLimit)
    {
        this.terminal = terminal;
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(
            new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.Services.Configure<ConsoleLifetimeOptions>(options => options.SuppressStatusMessages = true);
        host = builder.Build();
        host.Start();
        stop = CancellationTokenSource.CreateLinkedTokenSource(
            host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping
        );
        stop.CancelAfter(timeLimit);
    }

    public CancellationToken Stopping => stop.Token;

    /// <summary>Does the work under a progress bar or, where standard error is not a terminal, with plain lines.</summary>
    public void Watch(RunFolder run, int workers, Action<IRunObserver> work)
    {
        using Logger log = new LoggerConfiguration()
            .MinimumLevel.Debug()
            .WriteTo.Sink(new TerminalSink(terminal), LogEventLevel.Information)
            .WriteTo.File(
                run.FileOf("sim.log"),
                formatProvider: CultureInfo.InvariantCulture,
                shared: true,
                fileSizeLimitBytes: 50 << 20
            )
            .CreateLogger();
        log.Debug(
            "Sim {Version} starts on {Run} with {Workers} workers",
            Manifest.ProgramVersion,
            run.Manifest.Id,
            workers
        );
        if (!terminal.IsInteractive)
        {
            work(new RunProgress(log, null));
            return;
        }
        AnsiConsole
            .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(terminal.Error) })
            .Progress()
            .Columns(new ProgressBarColumn(), new TaskDescriptionColumn())
            .Start(context => work(new RunProgress(log, context.AddTask("starting"))));
    }

    public void Dispose()
    {
        stop.Dispose();
        host.StopAsync().GetAwaiter().GetResult();
        host.Dispose();
    }

    private sealed class TerminalSink(Terminal terminal) : ILogEventSink
    {
        public void Emit(LogEvent logEvent) =>
            terminal.Error.WriteLine(
                (logEvent.Level >= LogEventLevel.Warning ? "warning: " : "")
                    + logEvent.RenderMessage(CultureInfo.InvariantCulture)
            );
    }
}
