using Sim.Simulation.Measures;

namespace Sim.Simulation.Summaries;

/// <summary>
/// The revision of the measures' formulas. An older summary is made again where there are parts; an archive is read as
/// it is, with a warning where that matters.
/// </summary>
internal static class SummaryRevision
{
    public const int Current = 3;

    public static IEnumerable<string> Faults(Results results)
    {
        SummaryNotes notes = results.Summary.Notes;
        if (notes.Revision < 2 && results.Study.Rules.Reference is not null && notes.Failures.Count > 0)
        {
            yield return "This summary comes from a version of Sim in which the Monte Carlo errors of ese_ratio and "
                + "relative_precision were too small where methods fail on different replications. The values hold.";
        }

        string[] added = [TermMeasures.MeanSe, TermMeasures.MissBelow, TermMeasures.MissAbove];
        IEnumerable<string?> shown = results
            .Study.Tables.SelectMany(table => table.Measures)
            .Select(each => each.Measure);
        if (notes.Revision < 3 && shown.Intersect(added).FirstOrDefault() is string lacking)
        {
            yield return $"This summary comes from a version of Sim without {lacking}. Run the study again for that.";
        }
    }
}
