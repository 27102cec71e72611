using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>Reads the keys of a cell that say which terms are computed.</summary>
internal static class ReportingReader
{
    /// <param name="section">The keys of <see cref="StudyKeys.Analysis"/>.</param>
    /// <param name="analysis">Its models give the labels.</param>
    public static Reporting Read(Section section, Analysis analysis)
    {
        Extras Family(string key, Extras family) => section.Flag(key) ? family : Extras.None;
        var reporting = new Reporting
        {
            Extras =
                Family("fit_measures", Extras.FitMeasures)
                | Family("standardized", Extras.Standardized)
                | Family("fmi", Extras.MissingInformation),
            Confidence = SummaryRules.ConfidenceOf(section.Node),
        };

        // The terms that are stored, and those that are watched for outliers.
        string[] written =
        [
            .. section.List("terms").Concat(section.Child("outliers").List("terms")).Select(each => each.Text),
        ];
        HashSet<string> defined =
        [
            .. analysis.Models.SelectMany(model => model.Syntax.Definitions).Select(each => each.Name),
        ];
        Labels labels = Labels.Of(analysis, defined);
        bool NamesExtra(string pattern) =>
            ExtraTerms.FamilyOf(Term.Parse(pattern)) != Extras.None
            && !defined.Contains(pattern)
            && !labels[pattern].Any();
        string[] named = [.. written.Where(NamesExtra)];
        bool IsRead(Term term) =>
            written.Any(pattern => TermGroups.Matches(pattern, term) || labels[pattern].Contains(term));
        return reporting with
        {
            IsRead = section["terms"] is null ? _ => true : IsRead,
            IsNamed = named.Length == 0 ? null : term => named.Any(pattern => TermGroups.Matches(pattern, term)),
        };
    }
}
