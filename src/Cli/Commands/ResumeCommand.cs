using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Models.Input;
using Sim.Simulation.Conditions;
using Sim.Simulation.Planning;
using Sim.Simulation.Running;
using Sim.Simulation.Store;

namespace Sim.Cli.Commands;

/// <summary><c>sim resume</c>.</summary>
internal sealed class ResumeCommand(Terminal terminal)
{
    private readonly Argument<string> folder = Options.Run();
    private readonly RunOptions runOptions = new();

    public Command Create() =>
        Options.Command(
            "resume",
            "Finishes what is asked of a run, from its manifest alone.",
            "runs/chen2020 --max-time 2h",
            Execute,
            [folder, .. runOptions.Symbols]
        );

    private int Execute(ParseResult parsed)
    {
        using var host = new RunHost(terminal, runOptions.TimeLimit(parsed, terminal));
        using var builder = new ConditionBuilder();
        using RunFolder run = RunFolder.Open(parsed.GetRequiredValue(folder));
        RunSettings settings = runOptions.Read(parsed, run.Study);
        new OutdatedMethods(run, builder).Check(run.Plan, settings.Recomputed);
        var execution = new RunExecution(host, run, builder, settings, terminal);
        if (SearchSession.LatestOf(run.Manifest) is not { Length: > 0 } search)
        {
            return execution.Complete(only: null);
        }

        return settings is { Shard.Count: 1, TableId: null }
            ? execution.Search(search, new SearchOutput())
            : throw new Place(run.Path).Fault(
                "this run is a search, which takes neither --shard nor --table. Leave them out."
            );
    }
}
