using Sim.Models;

namespace Sim.Simulation;

/// <summary>One measure in one cell. The method is null for a true value, and the term for a measure of whole fits.</summary>
internal readonly record struct SummaryRow(string? Method, string? Term, string Measure, Measured Measured, int Used);

/// <summary>Fits that failed for one reason, and the first of them.</summary>
internal sealed record Failure(string Method, string Status, string Reason, long Count, string Cell, int Replication);

/// <summary>What a summary holds besides its rows.</summary>
/// <param name="Basis">A digest of the rows and rules that it was made from, which tells when it is out of date.</param>
/// <param name="Done">The fits that are stored, of those asked for.</param>
/// <param name="Planned">The fits that were asked for.</param>
/// <param name="Failures">Grouped by method and reason.</param>
/// <param name="Pooled">The Monte Carlo errors of the averages that the study's tables show, by query key.</param>
/// <param name="Anovas">The effects that the study's tables test.</param>
/// <param name="Intervals">For the zip plot.</param>
internal sealed record SummaryNotes(string Basis, long Done, long Planned, List<Failure> Failures, Dictionary<string, double> Pooled, List<AnovaRow> Anovas, IntervalSample? Intervals = null);

/// <summary>The performance measures of a run, by cell key. Tables need nothing else.</summary>
internal sealed record Summary(Dictionary<string, List<SummaryRow>> Cells, SummaryNotes Notes)
{
    public bool IsFinished => Notes.Done == Notes.Planned;

    /// <summary>
    /// The terms that are usually of interest: slopes, defined parameters and scale statistics; failing those, loadings;
    /// failing those, whatever there is. Those that the study's tables name most often come first.
    /// </summary>
    public IEnumerable<string> MainTerms(Study study)
    {
        string[] named = [.. study.Tables.SelectMany(table => table.NamedTargets).Select(target => target.Text)];
        return Cells.Values.SelectMany(rows => rows).Where(row => row.Measure == TermMeasures.Mean).Select(row => row.Term!).Distinct()
            .Where(term => !Terms.IsStatistic(term) && !study.Groups.Names.Contains(term) && !term.StartsWith("cluster[", StringComparison.Ordinal))
            .GroupBy(term => term.Contains("~~", StringComparison.Ordinal) || term.EndsWith("~1", StringComparison.Ordinal) ? 2 : term.Contains("=~", StringComparison.Ordinal) ? 1 : 0)
            .OrderBy(kind => kind.Key).Take(1).SelectMany(kind => kind).OrderByDescending(term => named.Count(target => study.Groups.Covers(target, term)));
    }
}
