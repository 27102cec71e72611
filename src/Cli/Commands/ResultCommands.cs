using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Models;
using Sim.Models.Input;
using Sim.Reports.Comparison;
using Sim.Reports.Formats;
using Sim.Reports.Tables;
using Sim.Simulation.Conditions;
using Sim.Simulation.Files;
using Sim.Simulation.Store;
using Sim.Simulation.Summaries;

namespace Sim.Cli.Commands;

/// <summary>The commands that read a stored run and simulate nothing.</summary>
internal static class ResultCommands
{
    public static Command Status(Terminal terminal)
    {
        Argument<string> folder = Options.Run();
        Option<bool> check = Options.Flag("--check", "Exit with status 1 unless the run is complete.");
        return Options.Command(
            "status",
            "Says what is done, missing and failed.",
            "runs/chen2020",
            parsed => PrintStatus(parsed.GetRequiredValue(folder), parsed.GetValue(check), terminal),
            folder,
            check
        );
    }

    public static int PrintStatus(string folder, bool mustBeComplete, Terminal terminal)
    {
        using RunFolder run = Open(folder, terminal);
        Results results = Load(run);
        Table counts = StatusTables.Counts(results);
        string[] resume = results.Summary.IsFinished
            ? []
            :
            [
                $"To finish it: {ShellWords.Join(["sim", "resume", run.Path])}{(Directory.Exists(run.FileOf("slurm")) ? ", or submit it again" : "")}",
            ];
        counts = counts with
        {
            Notes =
            [
                .. counts.Notes,
                .. resume,
                $"Computed by Sim {string.Join(", ", run.Manifest.Programs.DefaultIfEmpty("(none yet)"))}.",
            ],
        };
        TableFormats.Write(
            results.Summary.Notes.Failures.Count > 0 ? [counts, StatusTables.Failures(results, run.Path)] : [counts],
            "text",
            terminal.Output
        );
        return mustBeComplete && !results.Summary.IsFinished ? ExitStatus.Failed : ExitStatus.Done;
    }

    public static Command Export(Terminal terminal)
    {
        Argument<string> folder = Options.Run();
        Option<bool> replications = Options.Flag("--replications", "A row for each replication, method and term.");
        Option<bool> summary = Options.Flag("--summary", "A row for each cell, method, term and measure.");
        Option<bool> detail = Options.Flag(
            "--detail",
            "With --replications: also degrees of freedom, interval limits and the reason for a failure."
        );
        return Options.Command(
            "export",
            "Prints a run's rows as CSV.",
            "runs/chen2020 --summary",
            parsed =>
            {
                if (parsed.GetValue(replications) == parsed.GetValue(summary))
                {
                    throw new InputException("give one of --replications and --summary.");
                }
                using RunFolder run = Open(parsed.GetRequiredValue(folder), terminal);
                if (parsed.GetValue(summary))
                {
                    Reports.Tables.Export.Summary(WarnIfUnfinished(Load(run), terminal), terminal.Output);
                    return ExitStatus.Done;
                }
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
                Reports.Tables.Export.Replications(run, parsed.GetValue(detail), terminal.Output);
                return ExitStatus.Done;
            },
            folder,
            replications,
            summary,
            detail
        );
    }

    public static Command Tables(Terminal terminal)
    {
        Argument<string> folder = Options.Run();
        Option<string?> table = Options.Text("--table", "ID", "Only this table. The numbers of figure 3 are figure-3.");
        Option<string> format = Options.Format([.. TableFormats.All.Keys]);
        Option<string?> study = OtherStudy();
        Option<bool> errors = Options.Flag("--mcse", "Show each value's Monte Carlo standard error beside it.");
        return Options.Command(
            "tables",
            "Prints the study's tables from stored results.",
            "runs/chen2020 --table 2 --format latex",
            parsed =>
            {
                using RunFolder run = Open(parsed.GetRequiredValue(folder), terminal);
                Results results = WarnIfUnfinished(Load(run, parsed.GetValue(study)), terminal);
                TableFormats.Write(
                    new StudyTables(results, parsed.GetValue(errors)).All(parsed.GetValue(table)),
                    parsed.GetRequiredValue(format),
                    terminal.Output
                );
                return ExitStatus.Done;
            },
            folder,
            table,
            format,
            study,
            errors
        );
    }

    public static Command Compare(Terminal terminal)
    {
        (Argument<string> folder, Option<string> format) = (Options.Run(), Options.Format("text", "md", "csv"));
        return Options.Command(
            "compare",
            "Gives a verdict on each value that the study's paper prints.",
            "runs/chen2020 --format csv",
            parsed =>
            {
                using RunFolder run = Open(parsed.GetRequiredValue(folder), terminal);
                List<Verdict> verdicts = Comparer.Compare(WarnIfUnfinished(Load(run), terminal));
                if (parsed.GetRequiredValue(format) == "csv")
                {
                    ComparisonTables.WriteCsv(verdicts, terminal.Output);
                    terminal.Error.WriteLine(ComparisonTables.Headline(verdicts));
                    return ExitStatus.Done;
                }
                TableFormats.Write(
                    [ComparisonTables.Values(verdicts), ComparisonTables.Counts(verdicts)],
                    parsed.GetRequiredValue(format),
                    terminal.Output
                );
                return ExitStatus.Done;
            },
            folder,
            format
        );
    }

    public static Option<string?> OtherStudy() =>
        Options.Text("--study", "FILE", "Apply this study's tables, figures and scoring rules to the stored results.");

    public static RunFolder Open(string folder, Terminal terminal)
    {
        RunFolder run = RunFolder.Open(folder);
        foreach (string name in run.Store.Damaged)
        {
            terminal.Warn(
                $"The part {name} is damaged, and its rows are left out. To compute them again: {ShellWords.Join(["sim", "resume", folder])}"
            );
        }
        return run;
    }

    public static Results Load(RunFolder run, string? otherStudy = null)
    {
        using var conditions = new ConditionBuilder();
        if (otherStudy is not null)
        {
            return Results.Load(
                run,
                conditions,
                StudyCheck.Read(StudyLoader.Load(otherStudy).WithSeed(run.Study.Seed), conditions)
            );
        }
        Results results = Results.Load(run, conditions);
        try
        {
            results.Save();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Saving only spares the next reader the work; a run on a read-only disk can still be read.
        }
        return results;
    }

    private static Results WarnIfUnfinished(Results results, Terminal terminal)
    {
        if (StudyTables.UnfinishedNote(results.Summary) is string note)
        {
            terminal.Warn(note);
        }
        return results;
    }
}
