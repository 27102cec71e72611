using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Models;
using Sim.Models.Input;
using Sim.Reports.Formats;
using Sim.Reports.Tables;
using Sim.Simulation.Conditions;
using Sim.Simulation.Files;
using Sim.Simulation.Running;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Summaries;

namespace Sim.Cli.Commands;

/// <summary><c>sim run</c> and <c>sim resume</c>.</summary>
internal sealed class RunCommands(Terminal terminal)
{
    private readonly Option<int?> workers = Options.Whole("--workers", "Threads. Default: all cores.", 1, 4096);
    private readonly Option<string?> table = Options.Text("--table", "ID", "Print this table at the end.");
    private readonly Option<string?> shard = Options.Text(
        "--shard",
        "I/N",
        "Do only the I-th of N equal shares of the work."
    );
    private readonly Option<string?> maxTime = Options.Text(
        "--max-time",
        "TIME",
        "Save and stop after this long, as in 90s, 30m, 12h or 1:30:00."
    );

    private System.CommandLine.Symbol[] Symbols => [workers, shard, maxTime, table];

    public static Command Run(Terminal terminal)
    {
        (RunCommands self, RequestOptions what) = (new(terminal), new());
        Option<string?> until = Options.Text(
            "--until-mcse",
            "MEASURE=VALUE",
            "Add replications to each cell until this measure's Monte Carlo error is at most VALUE. MEASURE:TERM=VALUE watches one term."
        );
        Option<int?> block = Options.Whole(
            "--block",
            "With --until-mcse: replications added at a time. Default: 100.",
            1,
            Limits.Replications
        );
        Option<int?> cap = Options.Whole(
            "--max-reps",
            "With --until-mcse: the cap. Default: ten times --reps.",
            1,
            Limits.Replications
        );
        return Options.Command(
            "run",
            "Runs a study's grid. Run again, it does only what is missing.",
            "chen2020 --reps 100 --where n=200 --where items=continuous",
            parsed =>
            {
                using RunHost host = self.StartHost(parsed);
                using var conditions = new ConditionBuilder();
                (Study study, Request request, string folder) = what.Read(parsed, conditions);
                request = request with
                {
                    Until = parsed.GetValue(until) is string goal
                        ? PrecisionGoal.Parse(goal, parsed.GetValue(block) ?? 100, parsed.GetValue(cap))
                        : null,
                };
                request.Until?.Check(study, conditions);
                if (
                    request.Until is null
                        ? (parsed.GetValue(block) ?? parsed.GetValue(cap)) is not null
                        : self.ShardOf(parsed).Count > 1
                )
                {
                    throw new InputException(
                        "--block and --max-reps need --until-mcse, and that cannot go with --shard, since it must see all of a cell's replications."
                    );
                }
                self.CheckTable(study, parsed);
                (Shard own, (RunFolder run, Request stored)) = (
                    self.ShardOf(parsed),
                    RunFolder.Register(folder, study, request)
                );
                using (run)
                {
                    return self.Execute(host, run, conditions, stored, own, parsed);
                }
            },
            [.. what.Symbols, .. self.Symbols, until, block, cap]
        );
    }

    public static Command Resume(Terminal terminal)
    {
        (RunCommands self, Argument<string> folder) = (new(terminal), Options.Run());
        return Options.Command(
            "resume",
            "Finishes all that was asked of a run, from its manifest alone.",
            "runs/chen2020 --max-time 2h",
            parsed =>
            {
                using RunHost host = self.StartHost(parsed);
                using var conditions = new ConditionBuilder();
                using RunFolder run = RunFolder.Open(parsed.GetRequiredValue(folder));
                self.CheckTable(run.Study, parsed);
                return self.Execute(host, run, conditions, null, self.ShardOf(parsed), parsed);
            },
            [folder, .. self.Symbols]
        );
    }

    private Shard ShardOf(ParseResult parsed) =>
        parsed.GetValue(shard) is string text ? Shard.Parse(text) : Shard.Whole;

    private RunHost StartHost(ParseResult parsed) =>
        new(
            terminal,
            parsed.GetValue(maxTime) is string text ? Durations.Parse(text, maxTime.Name) : Timeout.InfiniteTimeSpan
        );

    private void CheckTable(Study study, ParseResult parsed)
    {
        if (parsed.GetValue(table) is string id)
        {
            StudyTables.IdsOf(study).Find(id, new Place(table.Name), "table");
        }
    }

    private int Execute(
        RunHost host,
        RunFolder run,
        ConditionBuilder conditions,
        Request? only,
        Shard own,
        ParseResult parsed
    )
    {
        string resume = ShellWords.Join(["sim", "resume", run.Path]);
        int threads = parsed.GetValue(workers) ?? Environment.ProcessorCount;
        try
        {
            host.Watch(run, threads, observer =>
                new RunSession(run, conditions, threads, observer).Complete(only, own, host.Stopping)
            );
            if (own.Count > 1 && run.Plan.DoneIn(run.Store) is long done && done < run.Plan.Size)
            {
                terminal.Output.WriteLine(
                    $"Shard {own.Number}/{own.Count} is done. This folder has {done} of the run's {run.Plan.Size} fits."
                );
                return ExitStatus.Done;
            }
            Results results = Results.Load(run, conditions, cancellation: host.Stopping);
            results.Save();
            TableFormats.Write(
                [
                    StatusTables.Counts(results),
                    .. parsed.GetValue(table) is string id ? new StudyTables(results).All(id) : [],
                ],
                "text",
                terminal.Output
            );
            terminal.Output.Flush();
            if (results.Summary.Notes.Failures.Exists(failure => failure.Status == "error"))
            {
                terminal.Warn($"Some fits ended in an error. See: {ShellWords.Join(["sim", "status", run.Path])}");
            }
            terminal.Error.WriteLine($"For the tables: {ShellWords.Join(["sim", "tables", run.Path])}");
            return ExitStatus.Done;
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine($"Stopped. Finished work is saved. To go on: {resume}");
            return ExitStatus.Interrupted;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            terminal.Error.WriteLine(
                $"error: {run.Path}: the results cannot be written. {error.Message} What was saved before is intact. Free some space or mend the permissions, then: {resume}"
            );
            return ExitStatus.Failed;
        }
    }
}
