using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Cli.Slurm;
using Sim.Models.Input;

namespace Sim.Cli.Commands;

/// <summary>The options of <c>sim submit</c> that go to sbatch.</summary>
internal sealed class SbatchOptions
{
    /// <summary>Sim sets these itself, and finds its jobs by them.</summary>
    private static readonly string[] Reserved =
    [
        "--array",
        "--job-name",
        "--dependency",
        "--output",
        "--wait",
        "--wrap",
    ];

    private readonly Option<string?> time = Options.Text(
        "--time",
        "LIMIT",
        "The time limit of each task, as in 12h or 1:30:00. A bare number is minutes."
    );
    private readonly Option<string[]> others = Options.Repeated(
        "--sbatch",
        "OPTION",
        "Any other option of sbatch, as in --sbatch=--mail-type=END. Can be repeated."
    );
    private readonly Option<int?> mostRunning = Options.Whole(
        "--max-running",
        "The most tasks that run at once. Default: no limit.",
        1,
        SlurmJobs.MostTasks
    );
    private readonly Option<string?>[] resources;

    public SbatchOptions() =>
        resources = [
            Options.Text("--partition", "NAME", "Passed to sbatch."),
            time,
            Options.Text("--mem", "SIZE", "Passed to sbatch: the memory of each task.", "--memory"),
            Options.Text("--account", "NAME", "Passed to sbatch."),
            Options.Text("--qos", "NAME", "Passed to sbatch."),
            Options.Text("--constraint", "FEATURES", "Passed to sbatch."),
            Options.Text("--cpus-per-task", "N", "Passed to sbatch; each task runs as many workers. Default: 1."),
        ];

    public System.CommandLine.Symbol[] Symbols => [.. resources, mostRunning, others];

    public int? MostRunning(ParseResult parsed) => parsed.GetValue(mostRunning);

    public List<string> Arguments(ParseResult parsed, Terminal terminal)
    {
        List<string> arguments = [];
        foreach (Option<string?> option in resources)
        {
            if (parsed.GetValue(option) is string value)
            {
                arguments.Add($"{option.Name}={(option == time ? TimeArgument(value, terminal) : value)}");
            }
        }
        foreach (string other in parsed.GetValue(others) ?? [])
        {
            if (!other.StartsWith("--", StringComparison.Ordinal) || Reserved.Contains(other.Split('=')[0]))
            {
                throw new Place(others.Name).Fault(
                    $"'{other}' must be a long option of sbatch, and none of {string.Join(", ", Reserved)}."
                );
            }
            arguments.Add(other);
        }
        return arguments;
    }

    private static string TimeArgument(string text, Terminal terminal)
    {
        (string argument, string meaning) = SlurmTime.Read(text);
        terminal.Note($"--time {text} gives each task {meaning}.");
        return argument;
    }
}
