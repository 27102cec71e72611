using Sim.Models.Input;
using Sim.Simulation.Files;
using Sim.Simulation.Measures;
using Sim.Simulation.Summaries;

namespace Sim.Reports.Tables;

/// <summary>What is done, missing and failed in a run.</summary>
internal static class StatusTables
{
    public static Table Counts(Results results)
    {
        string[] counted = [.. FitMeasures.Statuses, FitMeasures.Usable];
        ILookup<string?, SummaryRow> rows = results
            .Summary.Cells.Values.SelectMany(cell => cell)
            .Where(row => row.Term is null)
            .ToLookup(row => row.Method);
        ILookup<string, int> planned = results.Run.Plan.Work.ToLookup(work => work.Method, work => work.Replications);
        Row RowOf(string method)
        {
            double[] counts =
            [
                .. counted.Select(measure =>
                    rows[method].Where(row => row.Measure == measure).Sum(row => row.Measured.Value)
                ),
            ];
            double done = counts[..^1].Sum();
            double[] all =
            [
                planned[method].Count(),
                done,
                planned[method].Sum(count => (double)count) - done,
                .. counts,
            ];
            return new Row([method], [.. all.Select(count => Field.Of(count, 0))]);
        }
        return Table.Plain(
            ["method"],
            ["cells", "done", "missing", .. counted],
            results.Run.Grid.Methods.Where(planned.Contains).Select(RowOf)
        ) with
        {
            Title = $"{results.Study.Title} (seed {Numbers.Whole(results.Study.Seed)})",
            Notes = [StudyTables.UnfinishedNote(results.Summary) ?? "This run is complete."],
        };
    }

    /// <param name="results">The run.</param>
    /// <param name="folder">The folder as the commands should name it.</param>
    public static Table Failures(Results results, string folder) =>
        Table.Plain(
            ["method", "status"],
            ["fits", "reason", "one of them"],
            results
                .Summary.Notes.Failures.OrderBy(failure => results.Run.Grid.Methods.IndexOf(failure.Method))
                .ThenBy(failure => failure.Status, StringComparer.Ordinal)
                .ThenByDescending(failure => failure.Count)
                .Select(failure => new Row(
                    [failure.Method, failure.Status],
                    [Field.Of(failure.Count, 0), failure.Reason, ReplayCommand(failure, folder)]
                ))
        ) with
        {
            Title = "Failures by reason",
        };

    private static string ReplayCommand(Failure failure, string folder) =>
        ShellWords.Join([
            "sim",
            "replay",
            folder,
            .. failure.Cell.Length > 0 ? ["--where", failure.Cell] : (string[])[],
            "--rep",
            Numbers.Whole(failure.Replication),
            "--methods",
            failure.Method,
        ]);
}
