using Sim.Models.Input;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Tables;

namespace Sim.Simulation.Summaries;

/// <summary>The answer to a query.</summary>
/// <param name="Measured">The value and its Monte Carlo error.</param>
/// <param name="Replications">The mean number of replications that its members ran.</param>
/// <param name="IsPartial">Some members were not run, or have no value.</param>
internal readonly record struct Answer(Measured Measured, double Replications, bool IsPartial);

/// <summary>A run's summary, and the averages that can be made from it.</summary>
internal sealed class Results(RunFolder run, Study study, Summary summary)
{
    private readonly Dictionary<string, ILookup<(string? Method, string Measure), SummaryRow>> indexed = [];

    public RunFolder Run => run;

    public Study Study => study;

    public Summary Summary => summary;

    /// <summary>The stored summary, made again first if the parts have changed since.</summary>
    /// <param name="run">The run.</param>
    /// <param name="conditions">Builds the cells, for their true values.</param>
    /// <param name="other">A study whose tables and rules to apply in place of the stored one's. Nothing is saved then.</param>
    /// <param name="cancellation">Stops the summarising.</param>
    public static Results Load(
        RunFolder run,
        ConditionBuilder conditions,
        Study? other = null,
        CancellationToken cancellation = default
    )
    {
        Study study = other ?? run.Study;
        string path = run.FileOf(SummaryFile.Name);
        if (other is not null)
        {
            Compatibility.Check(
                run,
                other.Grid,
                "this study",
                "With --study, change only tables, figures and how they are scored."
            );
        }
        if (!run.HasParts)
        {
            return study.SummaryKey != run.Study.SummaryKey
                ? throw new Place(run.Path).Fault(
                    "this run has only its summary, so 'groups', 'usable', 'measures' and 'true_values' cannot change. Run the study again for that."
                )
                : new Results(
                    run,
                    study,
                    SummaryFile.Read(path, null)
                        ?? throw new Place(path).Fault(
                            "the summary is damaged, and there are no parts to make it from. Restore it, or use 'sim resume'."
                        )
                );
        }
        var summarizer = new Summarizer(run, study);
        if (SummaryFile.Read(path, summarizer.Basis) is not Summary summary)
        {
            summary = summarizer.Summarize(conditions, cancellation);
            return new Results(run, study, summary) { IsStored = false };
        }
        return new Results(run, study, summary);
    }

    /// <summary>Whether summary.parquet holds this summary.</summary>
    public bool IsStored { get; private set; } = true;

    public void Save()
    {
        if (!IsStored)
        {
            SummaryFile.Write(run.FileOf(SummaryFile.Name), summary, run.Grid);
            IsStored = true;
        }
    }

    /// <summary>Null where no member has a value.</summary>
    public Answer? Evaluate(Query query)
    {
        bool poolsSpread = query.Measure == MeasureList.PooledSd;
        var members = query
            .Members.Select(member =>
                (
                    member.Cell,
                    member.Method,
                    Rows: Rows(member, query.Target, poolsSpread ? TermMeasures.Ese : query.Measure)
                )
            )
            .Where(member => member.Rows.Length > 0)
            .ToArray();
        if (members.Length == 0)
        {
            return null;
        }
        SummaryRow[] rows = [.. members.SelectMany(member => member.Rows)];
        double value = poolsSpread
            ? members
                .SelectMany(member => member.Rows.Select(row => SpreadOf(member.Cell, row)))
                .Aggregate((a, b) => a + b)
                .Sd
            : rows.Average(row => row.Measured.Value);

        // Without the replications, take what shares its data as perfectly correlated. The error is then an upper bound.
        double Bound() =>
            Math.Sqrt(
                members
                    .GroupBy(member => member.Cell.PopulationStream)
                    .Sum(sharing =>
                        Math.Pow(
                            sharing.Sum(member => SummedError(member.Cell, member.Rows, query.Target)) / rows.Length,
                            2
                        )
                    )
            );
        double replications = members.Average(member =>
            member.Method is null ? 0 : Rows((member.Cell, member.Method), null, FitMeasures.Usable)[0].Used
        );
        return new Answer(
            new Measured(value, summary.Notes.Pooled.TryGetValue(query.Key, out double stored) ? stored : Bound()),
            replications,
            members.Length < query.Members.Count
        );
    }

    /// <summary>The rows of the terms that a target covers, or of the whole fit for no target.</summary>
    private SummaryRow[] Rows((Cell Cell, string? Method) member, string? target, string measure) =>
        [
            .. Rows(member.Cell, member.Method, measure)
                .Where(row =>
                    target is null
                        ? row.Term is null
                        : row.Term is not null
                            && !study.Groups.Names.Contains(row.Term.Text)
                            && study.Groups.Covers(target, row.Term)
                ),
        ];

    private IEnumerable<SummaryRow> Rows(Cell cell, string? method, string measure)
    {
        if (!indexed.TryGetValue(cell.Key, out ILookup<(string?, string), SummaryRow>? rows))
        {
            indexed[cell.Key] = rows = summary
                .Cells.GetValueOrDefault(cell.Key, [])
                .ToLookup(row => (row.Method, row.Measure));
        }
        return rows[(method, measure)];
    }

    private double SummedError(Cell cell, SummaryRow[] rows, string? target) =>
        Rows(cell, rows[0].Method, rows[0].Measure)
            .Where(row => row.Term?.Text == target)
            .Select(group => group.Measured.Mcse * rows.Length)
            .FirstOrDefault(rows.Sum(row => row.Measured.Mcse));

    /// <summary>The sums of a term's errors, from its empirical SE and its bias or, lacking a true value, its mean.</summary>
    private Spread SpreadOf(Cell cell, SummaryRow ese)
    {
        double mean = Rows(cell, ese.Method, TermMeasures.Bias)
            .Concat(Rows(cell, ese.Method, TermMeasures.Mean))
            .First(row => row.Term == ese.Term)
            .Measured.Value;
        return new Spread(
            ese.Used,
            ese.Used * mean,
            ese.Measured.Value * ese.Measured.Value * (study.Rules.EseDividesByN ? ese.Used : ese.Used - 1)
                + ese.Used * mean * mean
        );
    }
}
