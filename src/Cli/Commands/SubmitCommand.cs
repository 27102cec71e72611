using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Cli.Slurm;
using Sim.Reports.Formats;
using Sim.Simulation.Conditions;
using Sim.Simulation.Files;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;

namespace Sim.Cli.Commands;

/// <summary><c>sim submit</c>.</summary>
internal sealed class SubmitCommand(Terminal terminal)
{
    private const string NothingToSubmit = "Nothing is missing, so there is nothing to submit.";

    private readonly RequestOptions requestOptions = new();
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
        "Print the scripts and the commands, and write and submit nothing."
    );
    private readonly Option<string?>[] resources =
    [
        Options.Text("--partition", "NAME", "Passed to sbatch."),
        Options.Text("--time", "LIMIT", "Passed to sbatch: the time limit of each task."),
        Options.Text("--mem", "SIZE", "Passed to sbatch: the memory of each task.", "--memory"),
        Options.Text("--account", "NAME", "Passed to sbatch."),
        Options.Text("--cpus-per-task", "N", "Passed to sbatch; each task runs as many workers. Default: 1."),
    ];

    public Command Create() =>
        Options.Command(
            "submit",
            "Runs a study as a Slurm job array. Submitted again, it sends only the tasks with work left.",
            "cham2017 --slurm --tasks 50 --time 30 --mem 500M",
            Execute,
            [.. requestOptions.Symbols, slurm, tasks, wait, dryRun, .. resources]
        );

    private int Execute(ParseResult parsed)
    {
        (Study study, Request request, string folder) = ReadRequest(parsed);
        using RunFolder preview = RunFolder.Preview(folder, study, request);
        var jobs = new SlurmJobs(preview, parsed.GetRequiredValue(tasks)!.Value, ResourceArguments(parsed));
        int[] gaps = [.. jobs.Gaps()];
        if (parsed.GetValue(dryRun))
        {
            PrintJobs(jobs, gaps, parsed.GetValue(wait));
            return ExitStatus.Done;
        }

        List<(string Job, int Task)> active = gaps.Length > 0 ? SlurmClient.Active(jobs.Name) : [];
        RunFolder.Register(folder, study, request).Run.Dispose();
        if (gaps.Length == 0)
        {
            terminal.Error.WriteLine(NothingToSubmit);
            return StatusCommand.Print(folder, mustBeComplete: true, terminal);
        }
        Submit(jobs, gaps, active, parsed);
        return parsed.GetValue(wait) ? StatusCommand.Print(folder, mustBeComplete: true, terminal) : ExitStatus.Done;
    }

    private (Study Study, Request Request, string Folder) ReadRequest(ParseResult parsed)
    {
        using var builder = new ConditionBuilder();
        return requestOptions.Read(parsed, builder, terminal);
    }

    private string[] ResourceArguments(ParseResult parsed)
    {
        IEnumerable<Option<string?>> given = resources.Where(option => parsed.GetValue(option) is not null);
        return [.. given.Select(option => $"{option.Name}={parsed.GetValue(option)}")];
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
        terminal.Output.WriteLine(ShellWords.Join(["sbatch", .. jobs.ArrayArguments(gaps)]));
        terminal.Output.WriteLine(ShellWords.Join(["sbatch", .. jobs.SummaryArguments(["ARRAY_JOB_ID"], waits)]));
    }

    /// <summary>Submits the tasks that are not in the queue yet, and a summary that waits for all of them.</summary>
    private void Submit(SlurmJobs jobs, int[] gaps, List<(string Job, int Task)> active, ParseResult parsed)
    {
        jobs.WriteScripts();
        int[] fresh = [.. gaps.Except(active.Select(task => task.Task))];
        List<string> arrays = [.. active.Select(task => task.Job).Distinct()];
        if (fresh.Length > 0)
        {
            arrays.Add(SlurmClient.Submit(jobs.ArrayArguments(fresh)));
        }
        int queued = gaps.Length - fresh.Length;
        terminal.Output.WriteLine(
            $"Submitted {fresh.Length} of {parsed.GetValue(tasks)} tasks; {queued} were in the queue already. "
                + $"Array job: {string.Join(", ", arrays)}"
        );
        terminal.Output.Flush();
        string summaryJob = SlurmClient.Submit(jobs.SummaryArguments(arrays, parsed.GetValue(wait)));
        terminal.Output.WriteLine($"Summary job: {summaryJob}");
    }
}
