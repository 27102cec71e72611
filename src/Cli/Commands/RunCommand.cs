using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Models;
using Sim.Models.Input;
using Sim.Simulation.Conditions;
using Sim.Simulation.Files;
using Sim.Simulation.Running;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;

namespace Sim.Cli.Commands;

/// <summary><c>sim run</c>.</summary>
internal sealed class RunCommand(Terminal terminal)
{
    private const int DefaultBlock = 100;

    private readonly RequestOptions requestOptions = new();
    private readonly RunOptions runOptions = new();
    private readonly Option<string?> until = Options.Text(
        "--until-mcse",
        "MEASURE=VALUE",
        "Add replications to each cell until this measure's Monte Carlo error is at most VALUE. "
            + "MEASURE:TERM=VALUE watches one term."
    );
    private readonly Option<int?> block = Options.Whole(
        "--block",
        $"With --until-mcse: replications added at a time. Default: {DefaultBlock}.",
        1,
        Limits.Replications
    );
    private readonly Option<int?> cap = Options.Whole(
        "--max-reps",
        "With --until-mcse: the cap. Default: ten times --reps.",
        1,
        Limits.Replications
    );

    public Command Create() =>
        Options.Command(
            "run",
            "Runs a study's grid. Run again, it does only what is missing.",
            "chen2020 --reps 100 --where n=200 --where items=continuous",
            Execute,
            [.. requestOptions.Symbols, .. runOptions.Symbols, until, block, cap]
        );

    private static InputException MisplacedOptions() =>
        new(
            "--block and --max-reps need --until-mcse, and that cannot go with --shard, "
                + "since it must see all of a cell's replications."
        );

    private int Execute(ParseResult parsed)
    {
        using var host = new RunHost(terminal, runOptions.TimeLimit(parsed, terminal));
        using var builder = new ConditionBuilder();
        RunRegistration registration = requestOptions.Read(parsed, builder, terminal);
        Study study = registration.Study;
        registration = registration with
        {
            Request = registration.Request with { Until = ReadGoal(parsed, study, builder) },
        };
        RunSettings settings = runOptions.Read(parsed, study);
        using RunFolder run = registration.Register(Waiting.With(terminal.Warn, host.Stopping), preview =>
            RunSession.Check(preview, builder, settings.Recomputed, terminal.Note)
        );
        return new RunExecution(host, run, builder, settings, terminal).Complete(run.Manifest.Requests[^1]);
    }

    private PrecisionGoal? ReadGoal(ParseResult parsed, Study study, ConditionBuilder builder)
    {
        string? text = parsed.GetValue(until);
        if (text is null)
        {
            if (parsed.GetValue(block) is not null || parsed.GetValue(cap) is not null)
            {
                throw MisplacedOptions();
            }
            return null;
        }
        PrecisionGoal goal = PrecisionGoal.Parse(text, parsed.GetValue(block) ?? DefaultBlock, parsed.GetValue(cap));
        goal.Check(study, builder);
        if (runOptions.ShardOf(parsed).Count > 1)
        {
            throw MisplacedOptions();
        }
        return goal;
    }
}
