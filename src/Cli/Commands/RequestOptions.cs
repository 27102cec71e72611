using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Models.Input;
using Sim.Simulation.Conditions;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;

namespace Sim.Cli.Commands;

/// <summary>The options that say what to run and where to keep it.</summary>
/// <param name="ending">What follows the study's id in the usual folder's name.</param>
internal sealed class RequestOptions(string ending = "")
{
    private readonly Argument<string> study = Options.Study();
    private readonly Option<string?> folder = Options.Text(
        "--out",
        "RUN",
        $"The run folder. Default: runs/ID{ending}."
    );
    private readonly Option<int?> replications = Options.Whole(
        "--reps",
        "Replications in each cell. Default: the study's.",
        1,
        Limits.Replications
    );
    private readonly Option<string[]> where = Options.Where();
    private readonly Option<string[]> methods = Options.Methods();
    private readonly Option<long?> seed = Options.Seed("A seed in place of the study's.");

    public System.CommandLine.Symbol[] Symbols => [study, folder, replications, where, methods, seed];

    /// <summary>A search has its own meaning for the replications.</summary>
    public System.CommandLine.Symbol[] SymbolsOfSearch => [study, folder, where, methods, seed];

    /// <summary>Checks all of the input, before anything is written.</summary>
    public RunRegistration Read(ParseResult parsed, ConditionBuilder builder, Terminal terminal)
    {
        string named = parsed.GetRequiredValue(study);
        StudySource source = StudyLoader.Load(named).WithSeed(parsed.GetValue(seed));

        // A built-in study cannot be edited, and the tests check every cell of it. Only 'sim check' lists its warnings.
        bool isBuiltIn = !File.Exists(named) && BuiltIn.Studies.Contains(named);
        Study checkedStudy = isBuiltIn ? new Study(source) : StudyCheck.Read(source, builder);
        terminal.WarnOfEach(checkedStudy.Warnings);
        var request = new Request(parsed.Clauses(where), parsed.List(methods), parsed.GetValue(replications));

        // Planning refuses a request that does not suit the grid.
        Plan.Of(checkedStudy.Grid, request);
        string path = parsed.GetValue(folder) ?? Path.Combine("runs", checkedStudy.Source.Id + ending);
        return new RunRegistration(path, checkedStudy, request) { Inherited = StudyLoader.DefaultsOf(named) };
    }
}
