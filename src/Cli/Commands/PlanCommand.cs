using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Simulation.Conditions;
using Sim.Simulation.Files;
using Sim.Simulation.Planning;
using Sim.Simulation.Running;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Cli.Commands;

/// <summary><c>sim plan</c>.</summary>
internal sealed class PlanCommand(Terminal terminal)
{
    private readonly RequestOptions requestOptions = new(ending: "-plan");
    private readonly SearchOptions searchOptions = new();
    private readonly RunOptions runOptions = new();
    private readonly Option<string> format = Options.Format("text", "md", "csv");

    private readonly Option<string?> figure = Options.Text(
        "--figure",
        "FILE",
        "Where to draw the curve, as .svg, .pdf or .png. Default: plan.svg in the run folder."
    );

    public Command Create() =>
        Options.Command(
            "plan",
            "Finds the sample size, or the level of another numeric factor, at which a measure meets a target.",
            "my-study.yaml --factor n --target 'rejection:Y~X=0.80'",
            Execute,
            [.. requestOptions.SymbolsOfSearch, .. searchOptions.Symbols, .. runOptions.SymbolsOfSearch, format, figure]
        );

    private int Execute(ParseResult parsed)
    {
        using var host = new RunHost(terminal, runOptions.TimeLimit(parsed, terminal));
        using var builder = new ConditionBuilder();
        var output = new SearchOutput(parsed.GetRequiredValue(format), parsed.GetValue(figure));
        if (output.FigurePath is string path)
        {
            FigureFile.FormatOf(path);
            OutputFile.Check(path, []);
        }

        RunRegistration asked = requestOptions.Read(parsed, builder, terminal);
        (SearchGoal goal, Study study) = searchOptions.Read(parsed, asked.Study, builder);
        if (asked.Request.Where?[goal.Factor] is Node levels)
        {
            throw levels.Place.Fault($"the search chooses the levels of '{goal.Factor}'. Limit them with --range.");
        }

        Request[] requests = SearchSession.FirstRequests(study, goal, asked.Request.Where, asked.Request.Methods);
        RunSettings settings = runOptions.Read(parsed, study);
        var waiting = Waiting.With(terminal.Warn, host.Stopping);
        RunRegistration registration = asked with
        {
            Study = study,
            Request = requests[0],
            FurtherRequests = requests[1..],
        };
        using RunFolder run = registration.Register(waiting, preview =>
            RunSession.Check(preview, builder, settings.Recomputed, terminal.Note)
        );
        return new RunExecution(host, run, builder, settings, terminal).Search(
            [.. run.Manifest.Requests.TakeLast(requests.Length)],
            output
        );
    }
}
