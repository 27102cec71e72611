using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Cli.Slurm;
using Sim.Reports.Formats;
using Sim.Simulation.Conditions;
using Sim.Simulation.Files;
using Sim.Simulation.Running;
using Sim.Simulation.Store;

namespace Sim.Cli.Commands;

/// <summary><c>sim submit</c>.</summary>
internal sealed class SubmitCommand(Terminal terminal)
{
    private const string NothingToSubmit = "Nothing is missing, so there is nothing to submit.";

    private readonly RequestOptions requestOptions = new();
    private readonly SbatchOptions sbatch = new();
    private readonly Option<string[]> recompute = Options.Recompute();
    private readonly Option<bool> slurm = Options.Flag("--slurm", "Use Slurm, the only scheduler so far.").Needed();
    private readonly Option<int?> tasks = Options
        .Whole("--tasks", "The size of the job array.", 1, SlurmJobs.MostTasks)
        .Needed();
    private readonly Option<bool> wait = Options.Flag(
        "--wait",
        "Return when the jobs have ended, with status 0 only if the run is complete."
    );
    private readonly Option<bool> dryRun = Options.Flag(
        "--dry-run",
        "Print the scripts and the commands, and execute, write and submit nothing."
    );

    public Command Create() =>
        Options.Command(
            "submit",
            "Runs a study as a Slurm job array. Submitted again, it sends only the tasks with work left.",
            "cham2017 --slurm --tasks 50 --time 30 --mem 500M",
            Execute,
            [.. requestOptions.Symbols, slurm, tasks, wait, dryRun, recompute, .. sbatch.Symbols]
        );

    private int Execute(ParseResult parsed)
    {
        using var builder = new ConditionBuilder();
        RunRegistration registration = requestOptions.Read(parsed, builder, terminal);
        List<string> resources = sbatch.Arguments(parsed, terminal);
        string[] recomputed = parsed.List(recompute) ?? [];
        SlurmJobs JobsOf(RunFolder run) =>
            new(run, parsed.GetRequiredValue(tasks)!.Value, resources, sbatch.MostRunning(parsed));

        using RunFolder preview = registration.Preview();
        new OutdatedMethods(preview, builder).Check(preview.Plan, recomputed);
        SlurmJobs planned = JobsOf(preview);
        if (parsed.GetValue(dryRun))
        {
            PrintJobs(
                planned,
                recomputed.Length > 0
                    ? [.. Enumerable.Range(1, parsed.GetRequiredValue(tasks)!.Value)]
                    : [.. planned.Gaps()],
                parsed.GetValue(wait)
            );
            return ExitStatus.Done;
        }
        if (planned.Gaps().Any() || recomputed.Length > 0)
        {
            // Before anything is written: that Slurm answers, and that the study's programs start.
            SlurmClient.Queued(planned.Name);
            builder.Programs.Start(preview.Plan.CellsOf(preview.Grid), terminal.Note);
        }
        bool planHasChanged = !preview.IsSaved || recomputed.Length > 0;
        Waiting waiting = Waiting.With(terminal.Warn, CancellationToken.None);
        using RunFolder run = registration.Register(waiting);
        new OutdatedMethods(run, builder).Renew(recomputed, waiting, terminal.Warn);
        SlurmJobs jobs = JobsOf(run);
        int[] gaps = [.. jobs.Gaps()];
        if (gaps.Length == 0)
        {
            terminal.Error.WriteLine(NothingToSubmit);
            return StatusCommand.Print(run.Path, mustBeComplete: true, terminal);
        }
        Submit(jobs, gaps, planHasChanged, parsed);
        return parsed.GetValue(wait) ? StatusCommand.Print(run.Path, mustBeComplete: true, terminal) : ExitStatus.Done;
    }

    private void PrintJobs(SlurmJobs jobs, int[] gaps, bool waits)
    {
        if (gaps.Length == 0)
        {
            terminal.Error.WriteLine(NothingToSubmit);
            return;
        }
        terminal.Output.Write($"# {UserText.OneLine(jobs.TaskPath)}\n{jobs.TaskScript}\n");
        terminal.Output.Write($"# {UserText.OneLine(jobs.SummaryPath)}\n{jobs.SummaryScript}\n");
        terminal.Output.WriteLine(ShellWords.ForScript(["sbatch", .. jobs.ArrayArguments(gaps)]));
        terminal.Output.WriteLine(ShellWords.ForScript(["sbatch", .. jobs.SummaryArguments(["ARRAY_JOB_ID"], waits)]));
    }

    /// <summary>
    /// Submits the tasks that none in the queue will finish, and a summary that waits for all of them.
    /// </summary>
    private void Submit(SlurmJobs jobs, int[] gaps, bool planHasChanged, ParseResult parsed)
    {
        jobs.WriteScripts();
        List<QueuedTask> queued = SlurmClient.Queued(jobs.Name);
        int[] fresh =
        [
            .. gaps.Except(queued.Where(task => task.WillFinishItsShard(planHasChanged)).Select(task => task.Number)),
        ];
        List<string> arrays = [.. queued.Select(task => task.Job).Distinct()];
        if (fresh.Length > 0)
        {
            arrays.Add(SlurmClient.Submit(jobs.ArrayArguments(fresh)));
        }
        terminal.Output.WriteLine(
            $"Submitted {fresh.Length} of {parsed.GetValue(tasks)} tasks; {gaps.Length - fresh.Length} were in the "
                + $"queue already. Array job: {string.Join(", ", arrays)}"
        );
        terminal.Output.Flush();
        string summaryJob = SlurmClient.Submit(jobs.SummaryArguments(arrays, parsed.GetValue(wait)));
        terminal.Output.WriteLine($"Summary job: {summaryJob}");
    }
}
