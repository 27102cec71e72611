using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Reports.Formats;
using Sim.Reports.Tables;
using Sim.Simulation.Files;
using Sim.Simulation.Store;
using Sim.Simulation.Summaries;

namespace Sim.Cli.Commands;

/// <summary><c>sim status</c>.</summary>
internal sealed class StatusCommand(Terminal terminal)
{
    private readonly Argument<string> folder = Options.Run();
    private readonly Option<bool> check = Options.Flag("--check", "Exit with status 1 unless the run is complete.");

    public Command Create() =>
        Options.Command("status", "Says what is done, missing and failed.", "runs/chen2020", Execute, [folder, check]);

    /// <summary>Returns the exit status.</summary>
    public static int Print(string folder, bool mustBeComplete, Terminal terminal)
    {
        using RunFolder run = StoredRuns.Open(folder, terminal, otherStudy: null, out Results results);
        List<Table> tables = [CountsWithNotes(results)];
        if (results.Summary.Notes.Failures.Count > 0)
        {
            tables.Add(StatusTables.Failures(results, run.Path));
        }
        TableFormats.Write(tables, "text", terminal.Output);
        return mustBeComplete && !results.Summary.IsFinished ? ExitStatus.Failed : ExitStatus.Done;
    }

    private static Table CountsWithNotes(Results results)
    {
        RunFolder run = results.Run;
        Table counts = StatusTables.Counts(results);
        List<string> notes = [.. counts.Notes];
        if (!results.Summary.IsFinished)
        {
            string resume = ShellWords.Join(["sim", "resume", run.Path]);
            string orSubmit = Directory.Exists(run.FileOf("slurm")) ? ", or submit it again" : "";
            notes.Add($"To finish it: {resume}{orSubmit}");
        }
        string versions = string.Join(", ", run.Manifest.Programs.DefaultIfEmpty("(none yet)"));
        notes.Add($"Computed by Sim {versions}.");
        if (results.Summary.Notes.Program is string summariser && !run.Manifest.Programs.Contains(summariser))
        {
            notes.Add($"Summarised by Sim {summariser}.");
        }
        return counts with { Notes = notes };
    }

    private int Execute(ParseResult parsed) => Print(parsed.GetRequiredValue(folder), parsed.GetValue(check), terminal);
}
