using Sim.Models.Syntax;
using Sim.Simulation.Conditions;
using Sim.Simulation.Measures;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Tables;

namespace Sim.Simulation.Summaries;

/// <summary>Turns one cell's fits into its measures, and passes its sums on to the averages that it belongs to.</summary>
/// <param name="study">The rules and groups.</param>
/// <param name="truth">The cell's true values.</param>
/// <param name="replications">The highest replication that the cell can have.</param>
/// <param name="pools">By method, the averages over cells that this one is part of.</param>
internal sealed class CellSummarizer(
    Study study,
    TrueValues truth,
    int replications,
    ILookup<string, (Query Query, Jackknife Pool)> pools
)
{
    private readonly OrderedDictionary<string, MethodTally> tallies = [];

    /// <param name="read">Reads the cell's windows; called twice if there is more than one.</param>
    /// <param name="observe">Sees each block once, after its method's tally has.</param>
    public List<SummaryRow> Summarize(Func<IEnumerable<Batch>> read, Action<Block, MethodTally>? observe = null)
    {
        (Batch? last, int windows) = (null, 0);
        foreach (Batch batch in read())
        {
            (last, windows) = (batch, windows + 1);
            foreach (Block block in batch.Blocks)
            {
                TallyOf(block).AddFits(block);
            }
            Block? reference = batch.Blocks.FirstOrDefault(block => block.Method == study.Rules.Reference);
            foreach (Block block in batch.Blocks)
            {
                TallyOf(block).AddEstimates(block, reference is null ? null : TallyOf(reference), reference);
                observe?.Invoke(block, TallyOf(block));
            }
        }
        foreach (Block block in (windows == 1 ? [last!] : read()).SelectMany(batch => batch.Blocks))
        {
            TallyOf(block).AddCoverageOfMean(block);
        }
        List<SummaryRow> rows = [];
        foreach ((string method, MethodTally tally) in tallies)
        {
            rows.AddRange(RowsOf(method, tally).Where(row => double.IsFinite(row.Measured.Value)));
            foreach ((Query query, Jackknife pool) in pools[method])
            {
                Feed(pool, tally, query.Target, query.Measure);
            }
        }
        return rows;
    }

    /// <summary>The true values of the given terms.</summary>
    public static IEnumerable<SummaryRow> TrueRows(TrueValues truth, IEnumerable<Term> terms) =>
        terms
            .SelectMany(term =>
                (SummaryRow[])
                    [
                        new(null, term, MeasureList.TrueValue, new Measured(truth[term], 0), 0),
                        new(
                            null,
                            term,
                            MeasureList.TrueStandardized,
                            new Measured(truth.Standardized.GetValueOrDefault(term, double.NaN), 0),
                            0
                        ),
                    ]
            )
            .Where(row => double.IsFinite(row.Measured.Value));

    private MethodTally TallyOf(Block block)
    {
        if (!tallies.TryGetValue(block.Method, out MethodTally? tally))
        {
            bool IsAveraged(Term? term, string? measure) =>
                term is null
                    ? pools[block.Method].Any(entry => entry.Query.Target is null && entry.Query.Measure == measure)
                    : pools[block.Method]
                        .Select(entry => entry.Query.Target)
                        .OfType<string>()
                        .Union(study.Groups.Names)
                        .Any(target => study.Groups.Covers(target, term));
            tallies[block.Method] = tally = new MethodTally(block.Terms, truth, study.Rules, (term, measure) =>
                IsAveraged(term, measure) ? new Sums[Math.Min(replications, Series.MostBatches)] : null
            );
        }
        return tally;
    }

    private IEnumerable<SummaryRow> RowsOf(string method, MethodTally tally)
    {
        SummaryRow Row(Term? term, string measure, Formula formula, Series series) =>
            new(
                method,
                term,
                measure,
                formula(series.Total, series.Truth, study.Rules),
                (int)series.Total.Errors.Count
            );

        SummaryRow[] ofTerms =
        [
            .. tally.OfTerms.SelectMany(pair =>
                TermMeasures
                    .All.Where(measure => !pair.Term.IsStatistic || measure.Id is TermMeasures.Mean or TermMeasures.Ese)
                    .Select(measure => Row(pair.Term, measure.Id, measure.Compute, pair.Series))
            ),
        ];
        IEnumerable<SummaryRow> ofGroups = study.Groups.Names.SelectMany(group =>
            ofTerms
                .Where(row => double.IsFinite(row.Measured.Value) && study.Groups.Covers(group, row.Term!))
                .GroupBy(row => row.Measure)
                .Select(same => new SummaryRow(
                    method,
                    Term.Parse(group),
                    same.Key,
                    new Measured(
                        same.Average(row => row.Measured.Value),
                        Feed(new Jackknife(same.Key), tally, group, same.Key).Mcse
                    ),
                    same.Min(row => row.Used)
                ))
        );
        return
        [
            .. tally.OfFits.Select(pair => Row(null, pair.Measure.Id, pair.Measure.Compute, pair.Series)),
            .. ofTerms,
            .. ofGroups,
        ];
    }

    private Jackknife Feed(Jackknife pool, MethodTally tally, string? target, string measure)
    {
        IEnumerable<(Series, Formula?)> members = target is null
            ? tally
                .OfFits.Where(pair => pair.Measure.Id == measure)
                .Select(pair => (pair.Series, (Formula?)pair.Measure.Compute))
            : tally
                .OfTerms.Where(pair => study.Groups.Covers(target, pair.Term))
                .Select(pair => (pair.Series, TermMeasures.All.FirstOrDefault(known => known.Id == measure)?.Compute));
        foreach ((Series series, Formula? formula) in members)
        {
            pool.Add(series, formula, study.Rules);
        }
        return pool;
    }
}
