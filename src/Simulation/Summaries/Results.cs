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

    /// <summary>The fits behind summary.parquet, if they are more than this summary has.</summary>
    public long? RicherStored { get; private init; }

    /// <summary>Whether the summary was only read, since there are no parts to make it from.</summary>
    public bool IsArchived { get; private init; }

    /// <summary>The stored summary, made again first if the parts have changed since.</summary>
    /// <param name="run">The run.</param>
    /// <param name="builder">Builds the cells, for their true values.</param>
    /// <param name="other">
    /// A study whose tables and rules to apply in place of the stored one's. Nothing is saved then.
    /// </param>
    /// <param name="stored">What summary.parquet holds, if that has been read already.</param>
    /// <param name="cancellation">Stops the summarising.</param>
    public static Results Load(
        RunFolder run,
        ConditionBuilder builder,
        Study? other = null,
        Summary? stored = null,
        CancellationToken cancellation = default
    )
    {
        Study study = other ?? run.Study;
        if (other is not null)
        {
            const string Advice = "With --study, change only tables, figures and how they are scored.";
            Compatibility.Check(run, run.Manifest.Pin(other.Grid), "this study", Advice);
        }
        if (!run.HasParts)
        {
            return new Results(run, study, ReadArchived(run, study, stored)) { IsArchived = true };
        }
        string path = run.FileOf(RunFolder.SummaryName);
        var summarizer = new Summarizer(run, study);
        stored ??= SummaryFile.Read(path, summarizer.Basis);
        if (stored is not null && stored.Notes.Basis == summarizer.Basis)
        {
            return new Results(run, study, stored);
        }
        Summary summary = summarizer.Summarize(builder, cancellation);
        long before = summary.IsFinished ? 0 : SummaryFile.Read(path, basis: null)?.Notes.Done ?? 0;
        return new Results(run, study, summary)
        {
            IsStored = false,
            RicherStored = before > summary.Notes.Done ? before : null,
        };
    }

    /// <summary>
    /// An unfinished summary never replaces one of more fits. Nor is an empty one saved, which would make a run that
    /// has not begun look like an archive.
    /// </summary>
    public void Save()
    {
        if (!IsStored && RicherStored is null && summary.Notes.Done > 0)
        {
            SummaryFile.Write(run.FileOf(RunFolder.SummaryName), summary, study.Grid);
            IsStored = true;
        }
    }

    /// <summary>Null where no member has a value.</summary>
    public Answer? Evaluate(Query query) => evaluator.Evaluate(query);

    /// <summary>The summary of a run that has no parts to make it again from.</summary>
    private static Summary ReadArchived(RunFolder run, Study study, Summary? stored)
    {
        if (study.SummaryKey != run.Study.SummaryKey)
        {
            throw new Place(run.Path).Fault(
                "this run has only its summary, so 'groups', 'usable', 'outcomes', the quantiles, "
                    + "'measures' and 'true_values' cannot change. Run the study again for that."
            );
        }
        var place = new Place(run.FileOf(RunFolder.SummaryName));
        Summary summary = stored
            ?? SummaryFile.Read(place.File, basis: null)
            ?? throw place.Fault(
                "the summary is damaged, and there are no parts to make it from. Restore it, or use 'sim resume'."
            );
        if (summary.Notes.Subject is string subject && subject != Summarizer.SubjectOf(run, run.Study))
        {
            throw place.Fault(
                "the summary is not of the study that the manifest has, and there are no parts to make it from. "
                    + "Restore the two files together, or use 'sim resume'."
            );
        }
        return summary;
    }
}
