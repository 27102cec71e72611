using Sim.Estimators.Scaling;
using Sim.Models.Syntax;
using Sim.Simulation.Measures;
using Sim.Simulation.Studies;

namespace Sim.Simulation.Summaries;

/// <summary>One measure in one cell. The method is null for a true value, and the term for a measure of whole fits.</summary>
internal readonly record struct SummaryRow(string? Method, Term? Term, string Measure, Measured Measured, int Used);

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
internal sealed record SummaryNotes(
    string Basis,
    long Done,
    long Planned,
    List<Failure> Failures,
    Dictionary<string, double> Pooled,
    List<AnovaRow> Anovas,
    IntervalSample? Intervals = null
);

/// <summary>The performance measures of a run, by cell key. Tables need nothing else.</summary>
internal sealed record Summary(Dictionary<string, List<SummaryRow>> Cells, SummaryNotes Notes)
{
    public bool IsFinished => Notes.Done == Notes.Planned;

    /// <summary>
    /// The terms that are usually of interest: slopes, defined parameters and scale statistics; failing those, loadings;
    /// failing those, whatever there is. Those that the study's tables name most often come first.
    /// </summary>
    public IEnumerable<Term> MainTerms(Study study)
    {
        string[] named = [.. study.Tables.SelectMany(table => table.NamedTargets).Select(target => target.Text)];
        return Cells
            .Values.SelectMany(rows => rows)
            .Where(row => row.Measure == TermMeasures.Mean)
            .Select(row => row.Term!)
            .Distinct()
            .Where(term =>
                !term.IsStatistic
                && !study.Groups.Names.Contains(term.Text)
                && term is not { Kind: TermKind.Indexed, Left: ScaleAnalysis.Cluster }
            )
            .GroupBy(term =>
                term.Kind switch
                {
                    TermKind.Covariance or TermKind.Intercept => 2,
                    TermKind.Loading => 1,
                    _ => 0,
                }
            )
            .OrderBy(kind => kind.Key)
            .Take(1)
            .SelectMany(kind => kind)
            .OrderByDescending(term => named.Count(target => study.Groups.Covers(target, term)));
    }
}
