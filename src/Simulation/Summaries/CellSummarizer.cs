using Sim.Models.Syntax;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Tables;

namespace Sim.Simulation.Summaries;

/// <summary>
/// Turns one cell's fits into its measures, and passes its sums on to the averages that it belongs to.
/// </summary>
/// <param name="study">The rules and groups.</param>
/// <param name="truth">The cell's true values.</param>
/// <param name="replications">The highest replication that the cell can have.</param>
/// <param name="averages">By method, the averages over cells that this one belongs to; null if there are none.</param>
internal sealed class CellSummarizer(
    Study study,
    TrueValues truth,
    int replications,
    ILookup<string, TableAverage>? averages = null
)
{
    private readonly OrderedDictionary<string, MethodTally> tallies = [];

    /// <summary>Gives the level of the intervals, and each method's test of fit.</summary>
    public Cell? Cell { get; init; }

    /// <summary>The study's, unless a goal needs a further quantile.</summary>
    public SummaryRules Rules { get; init; } = study.Rules;

    /// <param name="read">Reads the cell's windows; called twice if there is more than one.</param>
    /// <param name="observe">Sees each block once, after its method's tally has.</param>
    public List<SummaryRow> Summarize(Func<IEnumerable<Batch>> read, Action<Block, MethodTally>? observe = null)
    {
        Batch? last = null;
        int windows = 0;
        foreach (Batch batch in read())
        {
            AddWindow(batch, observe);
            last = batch;
            windows++;
        }
        IEnumerable<Batch> secondPass = windows == 1 ? [last!] : read();
        foreach (Block block in secondPass.SelectMany(batch => batch.Blocks))
        {
            TallyOf(block).AddCoverageOfMean(block);
        }
        SetReference();
        List<SummaryRow> rows = [];
        foreach ((string method, MethodTally tally) in tallies)
        {
            rows.AddRange(RowsOf(method, tally).Where(IsDefined));
            foreach ((Query query, Jackknife jackknife) in AveragesOf(method))
            {
                AddTo(jackknife, tally, query.Target, query.Measure);
            }
        }
        return rows;
    }

    /// <summary>The true values of the given terms.</summary>
    public static IEnumerable<SummaryRow> TrueRows(TrueValues truth, IEnumerable<Term> terms)
    {
        List<SummaryRow> rows = [];
        foreach (Term term in terms)
        {
            double standardized = truth.Standardized.GetValueOrDefault(term, double.NaN);
            rows.Add(TrueRow(term, MeasureList.TrueValue, truth[term]));
            rows.Add(TrueRow(term, MeasureList.TrueStandardized, standardized));
        }
        return rows.Where(IsDefined);
    }

    private static SummaryRow TrueRow(Term term, string measure, double value) =>
        new(Method: null, term, measure, new Measured(value, Mcse: 0), Used: 0);

    private static bool IsDefined(SummaryRow row) => double.IsFinite(row.Measured.Value);

    private IEnumerable<TableAverage> AveragesOf(string method) => averages?[method] ?? [];

    private void AddWindow(Batch batch, Action<Block, MethodTally>? observe)
    {
        foreach (Block block in batch.Blocks)
        {
            TallyOf(block).AddFits(block);
        }
        Block? reference = batch.Blocks.FirstOrDefault(block => block.Method == study.Rules.Reference);
        MethodTally? referenceTally = reference is null ? null : TallyOf(reference);
        foreach (Block block in batch.Blocks)
        {
            MethodTally tally = TallyOf(block);
            tally.AddEstimates(block, referenceTally, reference);
            observe?.Invoke(block, tally);
        }
    }

    private void SetReference()
    {
        if (study.Rules.Reference is string name && tallies.TryGetValue(name, out MethodTally? reference))
        {
            foreach (MethodTally tally in tallies.Values)
            {
                tally.SetReference(reference);
            }
        }
    }

    private MethodTally TallyOf(Block block)
    {
        if (!tallies.TryGetValue(block.Method, out MethodTally? tally))
        {
            SummaryRules rules = Cell is null ? Rules : Rules.At(Cell.Recipe);
            Term test = TestOfFit.Of(Cell?.Methods.FirstOrDefault(method => method.Id == block.Method), block.Terms);
            tally = new MethodTally(
                block.Terms,
                truth,
                rules,
                (term, measure) => BatchesFor(block.Method, term, measure),
                test
            );
            tallies[block.Method] = tally;
        }
        return tally;
    }

    private Sums[]? BatchesFor(string method, Term? term, string? measure)
    {
        bool hasRatios = term is not null && study.Rules.Reference is not null;
        bool needsJackknife = hasRatios || IsAveraged(method, term, measure);
        return needsJackknife ? new Sums[Math.Min(replications, Series.MostBatches)] : null;
    }

    /// <summary>Whether a term, or without one a measure of whole fits, enters any average.</summary>
    private bool IsAveraged(string method, Term? term, string? measure)
    {
        IEnumerable<Query> queries = AveragesOf(method).Select(average => average.Query);
        if (term is null)
        {
            return queries.Any(query => query.Target is null && query.Measure == measure);
        }
        IEnumerable<string> targets = queries.Select(query => query.Target).OfType<string>().Union(study.Groups.Names);
        return targets.Any(target => study.Groups.Covers(target, term));
    }

    private List<SummaryRow> RowsOf(string method, MethodTally tally)
    {
        SummaryRow Row(Term? term, string measure, Measured measured, Series series) =>
            new(method, term, measure, measured, (int)series.Total.Errors.Count);

        List<SummaryRow> ofFits = [];
        foreach ((FitMeasure measure, Series series) in tally.OfFits)
        {
            ofFits.Add(Row(null, measure.Id, measure.Compute(series.Total, series.Truth, study.Rules), series));
        }
        List<SummaryRow> ofTerms = [];
        foreach ((Term term, Series series) in tally.OfTerms)
        {
            foreach (TermMeasure measure in TermMeasures.All.Where(each => TermMeasures.AppliesTo(each.Id, term)))
            {
                ofTerms.Add(Row(term, measure.Id, Measure(measure, series), series));
            }

            ofTerms.AddRange(
                Rules.Quantiles.Select(each => Row(term, each.Id, series.Values!.Of(each, series.Truth), series))
            );
        }
        var ofGroups = study.Groups.Names.SelectMany(group => GroupRows(method, tally, group, ofTerms));
        return [.. ofFits, .. ofTerms, .. ofGroups];
    }

    /// <summary>
    /// rsimsum's error of a ratio sees only the replications that both methods use. The others are often the wildest,
    /// so where there are any, the error is the jackknife's.
    /// </summary>
    private Measured Measure(TermMeasure measure, Series series)
    {
        Measured measured = measure.Compute(series.Total, series.Truth, study.Rules);
        bool isUnpairedRatio = TermMeasures.NeedsReference(measure.Id) && !series.Total.IsFullyPaired;
        return isUnpairedRatio ? measured with { Mcse = Jackknife.ErrorOf(series, measure, study.Rules) } : measured;
    }

    /// <summary>Each measure, averaged over those terms of a group that have it.</summary>
    private IEnumerable<SummaryRow> GroupRows(string method, MethodTally tally, string group, List<SummaryRow> ofTerms)
    {
        IEnumerable<Term> stored = tallies.Values.SelectMany(each => each.OfTerms).Select(pair => pair.Term);
        HashSet<Term> terms = [.. stored.Distinct().Where(term => study.Groups.Covers(group, term))];
        IEnumerable<SummaryRow> members = ofTerms.Where(row => IsDefined(row) && terms.Contains(row.Term!));
        foreach (IGrouping<string, SummaryRow> rows in members.GroupBy(row => row.Measure))
        {
            string measure = rows.Key;
            var jackknife = new Jackknife(measure);
            AddTo(jackknife, tally, group, measure);

            // The jackknife fails for a quantile, so its terms are taken as perfectly correlated.
            double mcse = QuantileMeasure.Of(measure) is null ? jackknife.Mcse : rows.Average(row => row.Measured.Mcse);
            var average = new Measured(rows.Average(row => row.Measured.Value), mcse);
            var groupRow = new SummaryRow(method, Term.Parse(group), measure, average, rows.Min(row => row.Used));
            yield return groupRow;

            int omitted = terms.Count(term => TermMeasures.AppliesTo(measure, term)) - rows.Count();
            if (omitted > 0)
            {
                yield return OmittedTerms.RowFor(groupRow, omitted);
            }
        }
    }

    private void AddTo(Jackknife jackknife, MethodTally tally, string? target, string measure)
    {
        if (target is null)
        {
            foreach ((FitMeasure ofFits, Series series) in tally.OfFits.Where(pair => pair.Measure.Id == measure))
            {
                jackknife.Add(series, ofFits.Compute, study.Rules);
            }
            return;
        }
        Formula? formula = TermMeasures.All.FirstOrDefault(known => known.Id == measure)?.Compute;
        foreach ((Term term, Series series) in tally.OfTerms)
        {
            if (study.Groups.Covers(target, term))
            {
                jackknife.Add(series, formula, study.Rules);
            }
        }
    }
}
