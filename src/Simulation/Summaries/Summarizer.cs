using Sim.Estimators.Fits;
using Sim.Simulation.Conditions;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Tables;

namespace Sim.Simulation.Summaries;

/// <summary>Summarises a run cell by cell, by the rules and for the tables of a study.</summary>
internal sealed class Summarizer
{
    /// <summary>A user's method can word each failure differently.</summary>
    private const int MostReasons = 200;

    private readonly RunFolder run;
    private readonly Study study;
    private readonly (Query Query, Jackknife Pool)[] pools;
    private readonly Anova[] anovas;
    private readonly OrderedDictionary<(string Method, string Status, string Reason), Failure> failures = [];

    public Summarizer(RunFolder run, Study study)
    {
        (this.run, this.study) = (run, study);
        pools =
        [
            .. study
                .Tables.Where(table => table.Anova is null)
                .SelectMany(table => new TableLayout(table, run.Grid).Queries)
                .Where(query =>
                    (query.Members.Count > 1 || query.Measure == MeasureList.PooledSd)
                    && !MeasureList.IsOfPopulation(query.Measure)
                )
                .DistinctBy(query => query.Key)
                .Select(query => (query, new Jackknife(query.Measure))),
        ];
        anovas =
        [
            .. study
                .Tables.Where(table => table.Anova is not null)
                .SelectMany(table =>
                    table.Targets.Select(target => new Anova(
                        table.Anova!,
                        new TableLayout(table, study.Grid).Whole with
                        {
                            Target = target.Text,
                        },
                        study.Groups
                    ))
                ),
        ];
        IEnumerable<string> stored = run.Grid.Cells.SelectMany(cell =>
            cell.Methods.Select(method =>
                $"{cell.Key}|{method.Id}|{run.Store.Count(cell.Key, method.Id)}|{run.Plan[cell, method.Id]}"
            )
        );
        Basis = Digest.Of(
            [
                study.SummaryKey,
                .. stored,
                .. pools.Select(entry => entry.Query.Key),
                .. anovas.SelectMany(anova => anova.Keys),
            ],
            32
        );
    }

    /// <summary>Rows are fixed by their address and only ever added, so their counts identify them.</summary>
    public string Basis { get; }

    public Summary Summarize(ConditionBuilder conditions, CancellationToken cancellation)
    {
        var poolsOfCell = pools
            .SelectMany(entry =>
                entry.Query.Members.Select(member => (member.Cell.Key, Method: member.Method!, Entry: entry))
            )
            .ToLookup(member => member.Key);
        Dictionary<string, List<SummaryRow>> cells = [];
        foreach (Cell cell in run.Grid.Cells.Where(cell => run.Plan.Longest(cell) > 0))
        {
            cancellation.ThrowIfCancellationRequested();
            TrueValues truth = TrueValues.Of(study, conditions.DataOf(cell));
            int replications = run.Plan.Longest(cell);
            var summarizer = new CellSummarizer(
                study,
                truth,
                replications,
                poolsOfCell[cell.Key].ToLookup(member => member.Method, member => member.Entry)
            );

            // Another process may have gone past what this one's manifest asks for.
            cells[cell.Key] =
            [
                .. CellSummarizer.TrueRows(truth, run.Store.TermsOf(cell)),
                .. summarizer.Summarize(
                    () =>
                        run
                            .Store.Read(cell)
                            .Select(batch => batch.Where((_, replication) => replication <= replications)),
                    (block, tally) => Observe(cell, block, tally)
                ),
            ];
        }
        Dictionary<string, double> pooled = pools
            .Select(entry => (entry.Query.Key, entry.Pool.Mcse))
            .Where(entry => double.IsFinite(entry.Mcse))
            .ToDictionary();
        var summary = new Summary(
            cells,
            new SummaryNotes(
                Basis,
                run.Plan.DoneIn(run.Store),
                run.Plan.Size,
                [.. failures.Values],
                pooled,
                [.. anovas.SelectMany(anova => anova.Rows())]
            )
        );
        return summary with { Notes = summary.Notes with { Intervals = IntervalSample.Of(summary, study, run) } };
    }

    private void Observe(Cell cell, Block block, MethodTally tally)
    {
        Array.ForEach(anovas, anova => anova.Add(cell, block, tally));
        foreach ((int replication, Fit fit) in block.Fits.Where(stored => !stored.Fit.Outcome.IsOk))
        {
            (string Method, string Status, string Reason) key = (
                block.Method,
                fit.Outcome.Status,
                fit.Outcome.Reason ?? "no reason given"
            );
            key.Reason = failures.Count < MostReasons || failures.ContainsKey(key) ? key.Reason : "other reasons";
            failures[key] = failures.TryGetValue(key, out Failure? known)
                ? known with
                {
                    Count = known.Count + 1,
                }
                : new Failure(key.Method, key.Status, key.Reason, 1, cell.At.ToString(), replication);
        }
    }
}
