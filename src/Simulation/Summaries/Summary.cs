using Sim.Estimators.Fits;
using Sim.Estimators.Inference;
using Sim.Estimators.Resampling;
using Sim.Estimators.Scaling;
using Sim.Models.Syntax;
using Sim.Simulation.Measures;
using Sim.Simulation.Studies;

namespace Sim.Simulation.Summaries;

/// <summary>The performance measures of a run, by cell key. Tables need nothing else.</summary>
internal sealed record Summary(Dictionary<string, List<SummaryRow>> Cells, SummaryNotes Notes)
{
    public bool IsFinished => Notes.Done == Notes.Planned;

    /// <summary>
    /// The terms that are usually of interest: slopes, defined parameters and scale statistics; failing those,
    /// loadings; failing those, whatever there is. Those that the study's tables name most often come first.
    /// </summary>
    public IEnumerable<Term> MainTerms(Study study)
    {
        string[] named = [.. study.Tables.SelectMany(table => table.NamedTargets).Select(target => target.Text)];
        IEnumerable<SummaryRow> means = Cells
            .Values.SelectMany(rows => rows)
            .Where(row => row.Measure == TermMeasures.Mean);
        IEnumerable<Term> candidates = means.Select(row => row.Term!).Distinct().Where(term => CanBeMain(term, study));
        IEnumerable<Term> main = candidates.GroupBy(RankOf).MinBy(rank => rank.Key) ?? Enumerable.Empty<Term>();
        return main.OrderByDescending(term => named.Count(target => study.Groups.Covers(target, term)));
    }

    private static bool CanBeMain(Term term, Study study) =>
        !term.IsStatistic
        && !study.Groups.Names.Contains(term.Text)
        && !study.Outcomes.Terms.Contains(term)
        && term is not { Kind: TermKind.Indexed, Left: ScaleAnalysis.Cluster };

    private static bool IsOfInference(Term term) =>
        term.IsPValue || ScaledTest.All.Contains(term) || term == Bootstrap.Draws;

    /// <summary>The lower, the more interesting.</summary>
    private static int RankOf(Term term) =>
        term.Kind switch
        {
            _ when ExtraTerms.FamilyOf(term) != Extras.None || IsOfInference(term.Bare) => 3,
            TermKind.Covariance or TermKind.Intercept or TermKind.Threshold or TermKind.Scaling => 2,
            TermKind.Loading => 1,
            _ => 0,
        };
}
