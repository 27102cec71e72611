using Sim.Models.Input;
using Sim.Simulation.Conditions;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Tables;

namespace Sim.Simulation.Summaries;

/// <summary>A run's summary, and the averages that can be made from it.</summary>
internal sealed class Results(RunFolder run, Study study, Summary summary)
{
    private readonly QueryEvaluator evaluator = new(study, summary);

    public RunFolder Run => run;

    public Study Study => study;

    public Summary Summary => summary;

    /// <summary>Whether summary.parquet holds this summary.</summary>
    public bool IsStored { get; private set; } = true;

    /// <summary>The stored summary, made again first if the parts have changed since.</summary>
    /// <param name="run">The run.</param>
    /// <param name="builder">Builds the cells, for their true values.</param>
    /// <param name="other">
    /// A study whose tables and rules to apply in place of the stored one's. Nothing is saved then.
    /// </param>
    /// <param name="cancellation">Stops the summarising.</param>
    public static Results Load(
        RunFolder run,
        ConditionBuilder builder,
        Study? other = null,
        CancellationToken cancellation = default
    )
    {
        Study study = other ?? run.Study;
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
            return new Results(run, study, ReadArchived(run, study));
        }
        var summarizer = new Summarizer(run, study);
        if (SummaryFile.Read(run.FileOf(RunFolder.SummaryName), summarizer.Basis) is Summary stored)
        {
            return new Results(run, study, stored);
        }
        return new Results(run, study, summarizer.Summarize(builder, cancellation)) { IsStored = false };
    }

    public void Save()
    {
        if (!IsStored)
        {
            SummaryFile.Write(run.FileOf(RunFolder.SummaryName), summary, run.Grid);
            IsStored = true;
        }
    }

    /// <summary>Null where no member has a value.</summary>
    public Answer? Evaluate(Query query) => evaluator.Evaluate(query);

    /// <summary>The summary of a run that has no parts to make it again from.</summary>
    private static Summary ReadArchived(RunFolder run, Study study)
    {
        if (study.SummaryKey != run.Study.SummaryKey)
        {
            throw new Place(run.Path).Fault(
                "this run has only its summary, so 'groups', 'usable', "
                    + "'measures' and 'true_values' cannot change. Run the study again for that."
            );
        }
        string path = run.FileOf(RunFolder.SummaryName);
        return SummaryFile.Read(path, basis: null)
            ?? throw new Place(path).Fault(
                "the summary is damaged, and there are no parts to make it from. Restore it, or use 'sim resume'."
            );
    }
}
