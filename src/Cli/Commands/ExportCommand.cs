using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Models;
using Sim.Models.Input;
using Sim.Reports.Tables;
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

    public Command Create() =>
        Options.Command(
            "export",
            "Prints a run's rows as CSV.",
            "runs/chen2020 --summary",
            Execute,
            [folder, replications, summary, detail]
        );

    private int Execute(ParseResult parsed)
    {
        if (parsed.GetValue(replications) == parsed.GetValue(summary))
        {
            throw new InputException("give one of --replications and --summary.");
        }
        using RunFolder run = StoredRuns.Open(parsed.GetRequiredValue(folder), terminal);
        if (parsed.GetValue(summary))
        {
            PrintSummary(run);
        }
        else
        {
            PrintReplications(run, parsed.GetValue(detail));
        }
        return ExitStatus.Done;
    }

    private void PrintSummary(RunFolder run)
    {
        Results results = StoredRuns.Load(run);
        StoredRuns.WarnIfUnfinished(results, terminal);
        Export.Summary(results, terminal.Output);
    }

    private void PrintReplications(RunFolder run, bool inDetail)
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
        Export.Replications(run, inDetail, terminal.Output);
    }
}
