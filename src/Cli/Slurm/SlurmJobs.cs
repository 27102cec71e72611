using Sim.Models.Input;
using Sim.Simulation.Files;
using Sim.Simulation.Running;
using Sim.Simulation.Store;

namespace Sim.Cli.Slurm;

/// <summary>The two jobs of a run: an array with a task for each shard, and a summary that waits for it.</summary>
/// <param name="run">The run.</param>
/// <param name="tasks">The number of shards.</param>
/// <param name="resources">The options of sbatch that the user gave.</param>
internal sealed class SlurmJobs(RunFolder run, int tasks, IReadOnlyList<string> resources)
{
    /// <summary>Slurm's default MaxArraySize allows indices up to this.</summary>
    public const int MostTasks = 1000;

    private readonly string folder = Path.GetFullPath(run.Path);

    /// <summary>Tasks of the same name and number do the same work.</summary>
    public string Name =>
        field ??= $"sim-{Digest.Of([folder, Numbers.Whole(tasks), .. run.Plan.Work.Select(work => $"{work}")], 10)}";

    public string ScriptFolder => Path.Combine(folder, "slurm");

    public string TaskPath => Path.Combine(ScriptFolder, $"task-of-{tasks}.sh");

    public string SummaryPath => Path.Combine(ScriptFolder, "summary.sh");

    /// <summary>With exec, the SIGTERM at the time limit reaches sim, which saves its work. A requeued task does only what is left.</summary>
    public string TaskScript =>
        $"#!/bin/sh\nexec {ShellWords.Join([.. Program, "resume", folder])} --shard \"$SLURM_ARRAY_TASK_ID/{tasks}\" --workers \"${{SLURM_CPUS_PER_TASK:-1}}\"\n";

    public string SummaryScript => $"#!/bin/sh\nexec {ShellWords.Join([.. Program, "status", folder, "--check"])}\n";

    private static string[] Program =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, typeof(SlurmJobs).Assembly.Location]
            : [Environment.ProcessPath!];

    /// <summary>The shards that still lack a fit.</summary>
    public IEnumerable<int> Gaps() =>
        Enumerable
            .Range(1, tasks)
            .Where(number =>
                new Shard(number, tasks)
                    .Assignments(run.Grid, run.Plan)
                    .Any(assignment =>
                        assignment.Cell.Methods.Any(method => assignment.Missing(run.Plan, method.Id, run.Store).Any())
                    )
            );

    public string[] ArrayArguments(IReadOnlyList<int> numbers) =>
        [$"--job-name={Name}", $"--array={Ranges(numbers)}", .. Log("task-%a.log"), .. resources, TaskPath];

    /// <summary>After afterok, one failed task would leave the summary pending for ever.</summary>
    public string[] SummaryArguments(IEnumerable<string> after, bool waits) =>
        [
            $"--job-name={Name}-summary",
            $"--dependency=afterany:{string.Join(':', after)}",
            .. Log("summary.log"),
            .. resources,
            .. waits ? ["--wait"] : (string[])[],
            SummaryPath,
        ];

    private static string Ranges(IReadOnlyList<int> numbers) =>
        string.Join(
            ',',
            numbers
                .Index()
                .GroupBy(each => each.Item - each.Index, each => each.Item)
                .Select(run => run.Count() > 1 ? $"{run.First()}-{run.Last()}" : $"{run.First()}")
        );

    /// <summary>In a log's path Slurm expands %, and a backslash cannot be written at all.</summary>
    private string[] Log(string name) =>
        folder.Contains('\\')
            ? throw new Place(run.Path).Fault(
                "Slurm cannot write logs to a path with a backslash. Choose another --out."
            )
            : [$"--output={ScriptFolder.Replace("%", "%%")}/{name}", "--open-mode=append"];
}
