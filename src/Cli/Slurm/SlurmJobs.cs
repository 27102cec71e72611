using Sim.Models.Input;
using Sim.Simulation.Files;
using Sim.Simulation.Running;
using Sim.Simulation.Store;

namespace Sim.Cli.Slurm;

/// <summary>The two jobs of a run: an array with a task for each shard, and a summary that waits for it.</summary>
/// <param name="run">The run.</param>
/// <param name="tasks">The number of shards.</param>
/// <param name="resources">The options of sbatch that the user gave.</param>
/// <param name="mostRunning">The most tasks that run at once.</param>
internal sealed class SlurmJobs(RunFolder run, int tasks, IReadOnlyList<string> resources, int? mostRunning)
{
    /// <summary>Slurm's default MaxArraySize allows indices up to this.</summary>
    public const int MostTasks = 1000;

    private const int DigestLength = 10;

    private readonly string folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(run.Path));

    /// <summary>
    /// Tasks of the same name and number are the same shard of the same run, whatever is asked of it.
    /// </summary>
    public string Name => $"sim-{Digest.Of([folder, Numbers.Whole(tasks)], DigestLength)}";

    public string ScriptFolder => Path.Combine(folder, "slurm");

    public string TaskPath => Path.Combine(ScriptFolder, $"task-of-{tasks}.sh");

    public string SummaryPath => Path.Combine(ScriptFolder, "summary.sh");

    /// <summary>A requeued task does only what is left.</summary>
    public string TaskScript
    {
        get
        {
            string resume = ShellWords.ForScript([.. Program.Command, "resume", folder]);
            string shard = $"--shard \"$SLURM_ARRAY_TASK_ID/{tasks}\"";
            const string workers = "--workers \"${SLURM_CPUS_PER_TASK:-1}\"";
            return Script($"{resume} {shard} {workers}");
        }
    }

    public string SummaryScript => Script(ShellWords.ForScript([.. Program.Command, "status", folder, "--check"]));

    private JobProgram Program => new(AppContext.BaseDirectory, ScriptFolder);

    private string Throttle => mostRunning is null ? "" : $"%{mostRunning}";

    /// <summary>The shards that still lack a fit.</summary>
    public IEnumerable<int> Gaps() => Enumerable.Range(1, tasks).Where(number => LacksFits(new Shard(number, tasks)));

    public void WriteScripts()
    {
        Directory.CreateDirectory(ScriptFolder);
        Program.CopyIfNeeded();
        DurableFile.WriteText(TaskPath, TaskScript);
        DurableFile.WriteText(SummaryPath, SummaryScript);
    }

    public string[] ArrayArguments(IReadOnlyList<int> numbers) =>
        [$"--job-name={Name}", $"--array={Ranges(numbers)}{Throttle}", .. Log("task-%a.log"), .. resources, TaskPath];

    /// <summary>After afterok, one failed task would leave the summary pending for ever.</summary>
    public string[] SummaryArguments(IEnumerable<string> after, bool waits)
    {
        string dependency = $"--dependency=afterany:{string.Join(':', after)}";
        string[] wait = waits ? ["--wait"] : [];
        return [$"--job-name={Name}-summary", dependency, .. Log("summary.log"), .. resources, .. wait, SummaryPath];
    }

    /// <summary>With exec, the SIGTERM at the time limit reaches sim, which saves its work.</summary>
    private static string Script(string command) => $"#!/bin/sh\nexec {command}\n";

    /// <summary>As in 1-3,7. Consecutive numbers all exceed their positions by the same amount.</summary>
    private static string Ranges(IReadOnlyList<int> numbers)
    {
        var ranges = numbers.Index().GroupBy(each => each.Item - each.Index, each => each.Item);
        return string.Join(',', ranges.Select(range => Range(range.First(), range.Last())));
    }

    private static string Range(int first, int last) => first == last ? $"{first}" : $"{first}-{last}";

    private bool LacksFits(Shard shard) =>
        shard
            .Assignments(run.Grid, run.Plan)
            .Any(assignment => assignment.Unfinished(run.Plan, run.Store).Methods.Count > 0);

    /// <summary>In a log's path Slurm expands %, and a backslash cannot be written at all.</summary>
    private string[] Log(string name)
    {
        if (folder.Contains('\\'))
        {
            throw new Place(run.Path).Fault(
                "Slurm cannot write logs to a path with a backslash. Choose another --out."
            );
        }
        return [$"--output={ScriptFolder.Replace("%", "%%")}/{name}", "--open-mode=append"];
    }
}
