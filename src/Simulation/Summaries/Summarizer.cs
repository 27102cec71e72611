using Sim.Estimators.Fits;
using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Simulation.Conditions;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Tables;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Summaries;

/// <summary>Summarises a run cell by cell, by the rules and for the tables of a study.</summary>
internal sealed class Summarizer
{
    /// <summary>A user's method can word each failure differently.</summary>
    private const int MostReasons = 200;

    private const int BasisDigits = 32;

    private readonly RunFolder run;
    private readonly Study study;
    private readonly TableAverage[] averages;
    private readonly Anova[] anovas;
    private readonly OrderedDictionary<(string Method, string Status, string Reason), Failure> failures = [];

    public Summarizer(RunFolder run, Study study)
    {
        this.run = run;
        this.study = study;
        averages = AveragesOf(study, study.Grid);
        anovas = [.. AnovasOf(study)];
        Basis = ComputeBasis();
    }

    /// <summary>Rows are fixed by their address and only ever added, so their counts identify them.</summary>
    public string Basis { get; }

    /// <summary>A digest of the rules, and of the origin and number of the rows that are asked for.</summary>
    public static string SubjectOf(RunFolder run, Study study)
    {
        IEnumerable<string> asked =
            from cell in run.Plan.CellsOf(study.Grid)
            from method in cell.MethodIds
            select $"{cell.Key}|{run.Provenance.OriginOf(cell.Key, method)}|{run.Plan[cell, method]}";
        return Digest.Of([study.SummaryKey, .. asked], BasisDigits);
    }

    public Summary Summarize(ConditionBuilder builder, CancellationToken cancellation)
    {
        var averagesOfCell = Memberships().ToLookup(member => member.Cell);
        Dictionary<string, List<SummaryRow>> cells = [];
        foreach (Cell cell in run.Plan.CellsOf(study.Grid))
        {
            cancellation.ThrowIfCancellationRequested();
            TrueValues truth = TrueValues.Of(study, builder.DataOf(cell));
            var byMethod = averagesOfCell[cell.Key].ToLookup(member => member.Method, member => member.Average);
            cells[cell.Key] = SummarizeCell(cell, truth, byMethod);
        }
        Dictionary<string, double> averageErrors = AverageErrors();
        List<AnovaRow> effects = [.. anovas.SelectMany(anova => anova.Rows())];
        var notes = new SummaryNotes(
            Basis,
            run.Plan.DoneIn(run.Store),
            run.Plan.Size,
            [.. failures.Values],
            averageErrors,
            effects,
            Program: Manifest.ProgramVersion,
            Revision: SummaryRevision.Current,
            Subject: SubjectOf(run, study)
        );
        IntervalSample? intervals = IntervalSample.Of(new Summary(cells, notes), study, run);
        return new Summary(cells, notes with { Intervals = intervals });
    }

    private static TableAverage[] AveragesOf(Study study, Grid grid)
    {
        IEnumerable<TableSpec> tables = study.Tables.Where(table => table.Anova is null);
        IEnumerable<Query> queries = tables.SelectMany(table => new TableLayout(table, grid).Queries);
        IEnumerable<Query> averaged = queries.Where(NeedsJackknife).DistinctBy(query => query.Key);
        return [.. averaged.Select(query => new TableAverage(query, new Jackknife(query.Measure)))];
    }

    private static bool NeedsJackknife(Query query) =>
        (query.Members.Count > 1 || query.Measure == MeasureList.PooledSd)
        && !MeasureList.IsOfPopulation(query.Measure)
        && QuantileMeasure.Of(query.Measure) is null;

    private static IEnumerable<Anova> AnovasOf(Study study)
    {
        foreach (TableSpec table in study.Tables.Where(table => table.Anova is not null))
        {
            Slice whole = new TableLayout(table, study.Grid).Whole;
            foreach (Node target in table.Targets)
            {
                yield return new Anova(table.Anova!, whole with { Target = target.Text }, study.Groups);
            }
        }
    }

    private string ComputeBasis()
    {
        List<string> lines = [Numbers.Whole(SummaryRevision.Current), SubjectOf(run, study)];
        foreach (Cell cell in run.Plan.CellsOf(study.Grid))
        {
            lines.AddRange(
                cell.MethodIds.Select(method =>
                    $"{cell.Key}|{method}|{run.Store.Count(cell.Key, method, run.Plan[cell, method])}"
                )
            );
        }
        lines.AddRange(averages.Select(average => average.Query.Key));
        lines.AddRange(anovas.SelectMany(anova => anova.Keys));

        // The zip plot's term follows the tables.
        lines.AddRange(study.Tables.SelectMany(table => table.NamedTargets).Select(target => target.Text));
        return Digest.Of(lines, BasisDigits);
    }

    private IEnumerable<(string Cell, string Method, TableAverage Average)> Memberships()
    {
        foreach (TableAverage average in averages)
        {
            foreach ((Cell cell, string? method) in average.Query.Members)
            {
                yield return (cell.Key, method!, average);
            }
        }
    }

    private List<SummaryRow> SummarizeCell(Cell cell, TrueValues truth, ILookup<string, TableAverage> averagesOfMethod)
    {
        var planned = new PlannedRows(study, cell, truth, run.Plan, run.Store);
        var summarizer = new CellSummarizer(study, planned.Truth, run.Plan.MostReplications(cell), averagesOfMethod)
        {
            Cell = cell,
        };
        IEnumerable<Term> terms = run.Store.TermsOf(cell).Concat(study.Outcomes.Terms);
        List<SummaryRow> rows = [.. CellSummarizer.TrueRows(planned.Truth, terms)];
        rows.AddRange(summarizer.Summarize(planned.Read, (block, tally) => Observe(cell, block, tally)));
        return rows;
    }

    private Dictionary<string, double> AverageErrors()
    {
        Dictionary<string, double> errors = [];
        foreach ((Query query, Jackknife jackknife) in averages)
        {
            double mcse = jackknife.Mcse;
            if (double.IsFinite(mcse))
            {
                errors.Add(query.Key, mcse);
            }
        }
        return errors;
    }

    private void Observe(Cell cell, Block block, MethodTally tally)
    {
        foreach (Anova anova in anovas)
        {
            anova.Add(cell, block, tally);
        }
        foreach ((int replication, Fit fit) in block.Fits)
        {
            if (!fit.Outcome.IsOk)
            {
                CountFailure(cell, block.Method, replication, fit.Outcome);
            }
        }
    }

    private void CountFailure(Cell cell, string method, int replication, Outcome outcome)
    {
        string status = outcome.Status;
        string reason = outcome.Reason ?? "no reason given";
        if (failures.Count >= MostReasons && !failures.ContainsKey((method, status, reason)))
        {
            reason = "other reasons";
        }
        var key = (method, status, reason);
        if (failures.TryGetValue(key, out Failure? known))
        {
            failures[key] = known with { Count = known.Count + 1 };
        }
        else
        {
            failures[key] = new Failure(method, status, reason, Count: 1, cell.At.ToString(), replication);
        }
    }
}
