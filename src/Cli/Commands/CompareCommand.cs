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
            "Gives a verdict on each value that the study's paper prints. For a folder of runs, it counts them.",
            "runs/chen2020 --format csv",
            Execute,
            [folder, format]
        );

    private int Execute(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(folder);
        string chosenFormat = parsed.GetRequiredValue(format);
        if (!RunFolder.Exists(path) && Directory.Exists(path) && ComparedRuns.In(path, terminal) is [_, ..] runs)
        {
            TableFormats.Write([.. Headline.OfAll(runs)], chosenFormat, terminal.Output);
            return ExitStatus.Done;
        }
        using RunFolder run = StoredRuns.Open(path, terminal, otherStudy: null, out Results results);
        StoredRuns.WarnIfUnfinished(results, terminal);
        ComparedRun compared = ComparedRuns.Judge(results);
        string headline = Headline.Of(compared, ComparedRuns.CounterpartOf(compared, run, terminal));
        IReadOnlyList<Verdict> verdicts = compared.Verdicts;
        if (chosenFormat == "csv")
        {
            ComparisonTables.WriteCsv(verdicts, terminal.Output);
            terminal.WarnOfEach(ComparisonTables.Warnings(verdicts));
            terminal.Error.WriteLine(headline);
        }
        else
        {
            Table[] tables =
            [
                ComparisonTables.Values(verdicts),
                ComparisonTables.Counts(verdicts) with
                {
                    Notes = [headline],
                },
            ];
            TableFormats.Write(tables, chosenFormat, terminal.Output);
        }
        return ExitStatus.Done;
    }
}
