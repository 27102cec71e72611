using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Models;
using Sim.Models.Input;
using Sim.Reports.Tables;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;
using Sim.Simulation.Summaries;

namespace Sim.Cli.Commands;

/// <summary><c>sim export</c>.</summary>
internal sealed class ExportCommand(Terminal terminal)
{
    private readonly Argument<string> folder = Options.Run();
    private readonly Option<bool> replications = Options.Flag(
        "--replications",
        "A row for each replication, method and term."
    );
    private readonly Option<bool> summary = Options.Flag("--summary", "A row for each cell, method, term and measure.");
    private readonly Option<bool> detail = Options.Flag(
        "--detail",
        "With --replications: also degrees of freedom, interval limits and the reason for a failure."
    );

    private readonly Option<string[]> where = Options.Where();
    private readonly Option<string[]> methods = Options.Methods();

    public Command Create() =>
        Options.Command(
            "export",
            "Prints a run's rows as CSV.",
            "runs/chen2020 --summary",
            Execute,
            [folder, replications, summary, detail, where, methods]
        );

    private int Execute(ParseResult parsed)
    {
        if (parsed.GetValue(replications) == parsed.GetValue(summary))
        {
            throw new InputException("give one of --replications and --summary.");
        }
        if (parsed.GetValue(summary) && parsed.GetValue(detail))
        {
            throw new InputException("--detail goes only with --replications. Leave it out.");
        }
        using RunFolder run = StoredRuns.Open(parsed.GetRequiredValue(folder), terminal);
        if (parsed.GetValue(summary))
        {
            PrintSummary(run, CellsOf(run.Study.Grid, parsed));
        }
        else
        {
            PrintReplications(run, CellsOf(run.Grid, parsed), parsed.GetValue(detail));
        }
        return ExitStatus.Done;
    }

    private Cell[] CellsOf(Grid grid, ParseResult parsed) =>
        [.. Plan.Of(grid, new Request(parsed.Clauses(where), parsed.List(methods))).CellsOf(grid)];

    private void PrintSummary(RunFolder run, Cell[] cells)
    {
        Results results = StoredRuns.Load(run, terminal);
        StoredRuns.WarnIfUnfinished(results, terminal);
        terminal.WarnOfEach(OmittedTerms.Warnings(results.Summary));
        Export.Summary(results, cells, terminal.Output);
    }

    private void PrintReplications(RunFolder run, Cell[] cells, bool inDetail)
    {
        if (!run.HasParts)
        {
            throw new Place(run.Path).Fault(
                "this run has only its summary. Use --summary, or compute the replications again with 'sim resume'."
            );
        }
        if (run.Plan.DoneIn(run.Store) < run.Plan.Size)
        {
            terminal.Warn("This run is unfinished.");
        }
        Export.Replications(run, cells, inDetail, terminal.Output);
    }
}
