using Sim.Cli.Shell;
using Sim.Reports.Formats;
using Sim.Reports.Tables;
using Sim.Simulation.Conditions;
using Sim.Simulation.Files;
using Sim.Simulation.Planning;
using Sim.Simulation.Running;
using Sim.Simulation.Store;
using Sim.Simulation.Summaries;

namespace Sim.Cli.Commands;

/// <summary>
/// Does the work of <c>sim run</c>, <c>sim plan</c> or <c>sim resume</c>, and tells the user how it ended.
/// </summary>
internal sealed class RunExecution(
    RunHost host,
    RunFolder run,
    ConditionBuilder builder,
    RunSettings settings,
    Terminal terminal
)
{
    /// <summary>Completes one request or, without one, all of them. Returns the exit status.</summary>
    public int Complete(Request? only) =>
        StatusOf(() =>
        {
            host.Watch(run, settings, observer => Simulate(only, observer));
            if (!TryReportShard())
            {
                Summarise();
            }
        });

    /// <summary>Completes the requests of one search. Returns the exit status.</summary>
    public int Search(IReadOnlyList<Request> requests, SearchOutput output) =>
        StatusOf(() =>
        {
            SearchLine[] lines = [];
            host.Watch(run, settings, observer =>
            {
                Waiting waiting = Waiting.With(observer.Warn, host.Stopping);
                lines = SearchSession.Complete(run, requests, builder, () => Simulate(only: null, observer), waiting);
            });
            output.Write(run, requests[0].Search!, lines, terminal);
        });

    private int StatusOf(Action work)
    {
        try
        {
            work();
            return ExitStatus.Done;
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine($"Stopped. Finished work is saved. To go on: {CommandLine("resume")}");
            return ExitStatus.Interrupted;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            terminal.Error.WriteLine(
                $"error: {run.Path}: the results cannot be written. {error.Message} What was saved before is intact. "
                    + $"Free some space or mend the permissions, then: {CommandLine("resume")}"
            );
            return ExitStatus.Failed;
        }
    }

    private void Simulate(Request? only, IRunObserver observer) =>
        new RunSession(run, builder, settings.Workers, observer) { Recomputed = settings.Recomputed }.Complete(
            only,
            settings.Shard,
            host.Stopping
        );

    /// <summary>False unless other shards still have work, in which case it is too early for a summary.</summary>
    private bool TryReportShard()
    {
        Shard shard = settings.Shard;
        if (shard.Count == 1)
        {
            return false;
        }
        long done = run.Plan.DoneIn(run.Store);
        if (done >= run.Plan.Size)
        {
            return false;
        }
        terminal.Output.WriteLine(
            $"Shard {shard.Number}/{shard.Count} is done. This folder has {done} of the run's {run.Plan.Size} fits."
        );
        return true;
    }

    private void Summarise()
    {
        Results results = Results.Load(run, builder, cancellation: host.Stopping);
        results.Save();
        terminal.WarnOfEach(new OutdatedMethods(run, builder).Warnings);
        List<Table> tables = [StatusTables.Counts(results)];
        if (settings.TableId is not null)
        {
            tables.AddRange(new StudyTables(results).All(settings.TableId));
        }
        terminal.WarnOfEach(TableWarnings.Of(tables, "text"));
        TableFormats.Write(tables, "text", terminal.Output);
        terminal.Output.Flush();
        if (results.Summary.Notes.Failures.Exists(failure => failure.Status == "error"))
        {
            terminal.Warn($"Some fits ended in an error. See: {CommandLine("status")}");
        }
        terminal.Error.WriteLine($"For the tables: {CommandLine("tables")}");
    }

    private string CommandLine(string command) => ShellWords.Join(["sim", command, run.Path]);
}
