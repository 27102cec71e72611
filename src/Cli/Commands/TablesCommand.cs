using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Reports.Formats;
using Sim.Reports.Tables;
using Sim.Simulation.Store;
using Sim.Simulation.Summaries;

namespace Sim.Cli.Commands;

/// <summary><c>sim tables</c>.</summary>
internal sealed class TablesCommand(Terminal terminal)
{
    private readonly Argument<string> folder = Options.Run();
    private readonly Option<string?> table = Options.Text(
        "--table",
        "ID",
        "Only this table. The numbers of figure 3 are figure-3."
    );
    private readonly Option<string> format = Options.Format([.. TableFormats.All.Keys]);
    private readonly Option<string?> study = Options.OtherStudy();
    private readonly Option<bool> errors = Options.Flag(
        "--mcse",
        "Show each value's Monte Carlo standard error beside it."
    );

    public Command Create() =>
        Options.Command(
            "tables",
            "Prints the study's tables from stored results.",
            "runs/chen2020 --table 2 --format latex",
            Execute,
            [folder, table, format, study, errors]
        );

    private int Execute(ParseResult parsed)
    {
        using RunFolder run = StoredRuns.Open(
            parsed.GetRequiredValue(folder),
            terminal,
            parsed.GetValue(study),
            out Results results
        );
        StoredRuns.WarnIfUnfinished(results, terminal);
        var tables = new StudyTables(results, showsErrors: parsed.GetValue(errors));
        Table[] built = [.. tables.All(parsed.GetValue(table))];
        string chosenFormat = parsed.GetRequiredValue(format);
        TableFormats.Write(built, chosenFormat, terminal.Output);
        terminal.WarnOfEach(TableWarnings.Of(built, chosenFormat));
        return ExitStatus.Done;
    }
}
