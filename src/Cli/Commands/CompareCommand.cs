using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Reports.Comparison;
using Sim.Reports.Formats;
using Sim.Simulation.Store;
using Sim.Simulation.Summaries;

namespace Sim.Cli.Commands;

/// <summary><c>sim compare</c>.</summary>
internal sealed class CompareCommand(Terminal terminal)
{
    private readonly Argument<string> folder = Options.Run();
    private readonly Option<string> format = Options.Format("text", "md", "csv");

    public Command Create() =>
        Options.Command(
            "compare",
            "Gives a verdict on each value that the study's paper prints.",
            "runs/chen2020 --format csv",
            Execute,
            [folder, format]
        );

    private int Execute(ParseResult parsed)
    {
        using RunFolder run = StoredRuns.Open(
            parsed.GetRequiredValue(folder),
            terminal,
            otherStudy: null,
            out Results results
        );
        StoredRuns.WarnIfUnfinished(results, terminal);
        List<Verdict> verdicts = Comparer.Compare(results);
        string chosenFormat = parsed.GetRequiredValue(format);
        if (chosenFormat == "csv")
        {
            ComparisonTables.WriteCsv(verdicts, terminal.Output);
            terminal.WarnOfEach(ComparisonTables.Warnings(verdicts));
            terminal.Error.WriteLine(ComparisonTables.Headline(verdicts));
        }
        else
        {
            Table[] tables = [ComparisonTables.Values(verdicts), ComparisonTables.Counts(verdicts)];
            TableFormats.Write(tables, chosenFormat, terminal.Output);
        }
        return ExitStatus.Done;
    }
}
