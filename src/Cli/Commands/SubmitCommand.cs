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
    private readonly RequestOptions what = new();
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

    public static Command Create(Terminal terminal)
    {
        var self = new SubmitCommand(terminal);
        return Options.Command(
            "submit",
            "Runs a study as a Slurm job array. Submitted again, it sends only the tasks with work left.",
            "cham2017 --slurm --tasks 50 --time 30 --mem 500M",
            self.Submit,
            [.. self.what.Symbols, self.slurm, self.tasks, self.wait, self.dryRun, .. self.resources]
        );
    }

    private int Submit(ParseResult parsed)
    {
        Study study;
        Request request;
        string folder;
        using (var conditions = new ConditionBuilder())
        {
            (study, request, folder) = what.Read(parsed, conditions);
        }
        using RunFolder preview = RunFolder.Preview(folder, study, request);
        string[] passed =
        [
            .. resources
                .Where(option => parsed.GetValue(option) is not null)
                .Select(option => $"{option.Name}={parsed.GetValue(option)}"),
        ];
        var jobs = new SlurmJobs(preview, parsed.GetRequiredValue(tasks)!.Value, passed);
        int[] gaps = [.. jobs.Gaps()];
        if (gaps.Length > 0 && parsed.GetValue(dryRun))
        {
            terminal.Output.Write(
                $"# {TableFormats.OneLine(jobs.TaskPath)}\n{jobs.TaskScript}\n# {TableFormats.OneLine(jobs.SummaryPath)}\n{jobs.SummaryScript}\n"
            );
            terminal.Output.WriteLine(ShellWords.Join(["sbatch", .. jobs.ArrayArguments(gaps)]));
            terminal.Output.WriteLine(
                ShellWords.Join(["sbatch", .. jobs.SummaryArguments(["ARRAY_JOB_ID"], parsed.GetValue(wait))])
            );
            return ExitStatus.Done;
        }
        List<(string Job, int Task)> active = gaps.Length > 0 ? SlurmClient.Active(jobs.Name) : [];
        if (!parsed.GetValue(dryRun))
        {
            RunFolder.Register(folder, study, request).Run.Dispose();
        }
        if (gaps.Length == 0)
        {
            terminal.Error.WriteLine("Nothing is missing, so there is nothing to submit.");
            return parsed.GetValue(dryRun)
                ? ExitStatus.Done
                : ResultCommands.PrintStatus(folder, mustBeComplete: true, terminal);
        }
        Directory.CreateDirectory(jobs.ScriptFolder);
        DurableFile.WriteText(jobs.TaskPath, jobs.TaskScript);
        DurableFile.WriteText(jobs.SummaryPath, jobs.SummaryScript);
        int[] fresh = [.. gaps.Except(active.Select(task => task.Task))];
        string[] arrays =
        [
            .. active.Select(task => task.Job).Distinct(),
            .. fresh.Length > 0 ? [SlurmClient.Submit(jobs.ArrayArguments(fresh))] : (string[])[],
        ];
        terminal.Output.WriteLine(
            $"Submitted {fresh.Length} of {parsed.GetValue(tasks)} tasks; {gaps.Length - fresh.Length} were in the queue already. Array job: {string.Join(", ", arrays)}"
        );
        terminal.Output.Flush();
        terminal.Output.WriteLine(
            $"Summary job: {SlurmClient.Submit(jobs.SummaryArguments(arrays, parsed.GetValue(wait)))}"
        );
        return parsed.GetValue(wait)
            ? ResultCommands.PrintStatus(folder, mustBeComplete: true, terminal)
            : ExitStatus.Done;
    }
}
