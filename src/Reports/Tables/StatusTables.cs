using Sim.Models.Input;
using Sim.Reports.Formats;
using Sim.Simulation.Files;
using Sim.Simulation.Measures;
using Sim.Simulation.Store;
using Sim.Simulation.Summaries;

namespace Sim.Reports.Tables;

/// <summary>What is done, missing and failed in a run.</summary>
internal static class StatusTables
{
    /// <summary>Null for a finished run.</summary>
    public static string? UnfinishedNote(Summary summary)
    {
        if (summary.IsFinished)
        {
            return null;
        }
        string done = Numbers.Whole(summary.Notes.Done);
        string planned = Numbers.Whole(summary.Notes.Planned);
        return $"This run is unfinished: {done} of {planned} fits are stored.";
    }

    public static Table Counts(Results results)
    {
        IEnumerable<SummaryRow> summaryRows = results.Summary.Cells.Values.SelectMany(cell => cell);
        ILookup<string?, SummaryRow> fitRows = summaryRows.Where(row => row.Term is null).ToLookup(row => row.Method);
        ILookup<string, int> planned = results.Run.Plan.Work.ToLookup(work => work.Method, work => work.Replications);
        IEnumerable<string> methods = results.Study.Grid.Methods.Where(planned.Contains);
        IEnumerable<Row> rows = methods.Select(method => CountsRow(method, fitRows[method], [.. planned[method]]));
        string[] columns = ["cells", "done", "missing", .. FitMeasures.Statuses, FitMeasures.Usable];
        return Table.Plain(["method"], columns, rows) with
        {
            Title = $"{results.Study.Title} (seed {Numbers.Whole(results.Study.Seed)})",
            Notes = [UnfinishedNote(results.Summary) ?? "This run is complete.", .. SurplusNotes(results.Run)],
        };
    }

    /// <param name="results">The run.</param>
    /// <param name="folder">The folder as the commands should name it.</param>
    public static Table Failures(Results results, string folder)
    {
        List<Failure> failures = results.Summary.Notes.Failures;
        IEnumerable<Row> rows = failures
            .OrderBy(failure => results.Study.Grid.Methods.IndexOf(failure.Method))
            .ThenBy(failure => failure.Status, StringComparer.Ordinal)
            .ThenByDescending(failure => failure.Count)
            .Select(failure => FailureRow(failure, folder));
        string[] columns = ["fits", "reason", "one of them"];
        return Table.Plain(["method", "status"], columns, rows) with { Title = "Failures by reason" };
    }

    private static string[] SurplusNotes(RunFolder run)
    {
        long stored = run.Grid.Cells.Sum(cell => cell.MethodIds.Sum(method => (long)run.Store.Count(cell.Key, method)));
        long surplus = stored - run.Plan.DoneIn(run.Store);
        return surplus > 0
            ? [$"{surplus} more fits are stored than are asked for now. They are kept, but no table uses them."]
            : [];
    }

    private static Row CountsRow(string method, IEnumerable<SummaryRow> fitRows, int[] plannedByCell)
    {
        double Total(string measure) => fitRows.Where(row => row.Measure == measure).Sum(row => row.Measured.Value);
        double[] byStatus = [.. FitMeasures.Statuses.Select(Total)];
        double done = byStatus.Sum();
        double missing = plannedByCell.Sum(count => (double)count) - done;
        double[] counts = [plannedByCell.Length, done, missing, .. byStatus, Total(FitMeasures.Usable)];
        return new Row([method], [.. counts.Select(count => Field.Of(count, 0))]);
    }

    private static Row FailureRow(Failure failure, string folder)
    {
        string[] where = failure.Cell.Length > 0 ? ["--where", failure.Cell] : [];
        string replication = Numbers.Whole(failure.Replication);
        string[] replay = ["sim", "replay", folder, .. where, "--rep", replication, "--methods", failure.Method];
        return new Row(
            [failure.Method, failure.Status],
            [Field.Of(failure.Count, 0), failure.Reason, ShellWords.Join(replay)]
        );
    }
}
