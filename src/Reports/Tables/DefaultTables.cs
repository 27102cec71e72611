using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Studies;
using Sim.Simulation.Summaries;
using Sim.Simulation.Tables;
using Sim.Simulation.Yaml;

namespace Sim.Reports.Tables;

/// <summary>
/// The tables of a study that declares none: every cell and method, for the terms that are usually of interest.
/// </summary>
internal static class DefaultTables
{
    private const int MostTerms = 12;
    private const string EstimatesId = "estimates";
    private const string FitsId = "fits";
    private const string OutcomesId = "outcomes";

    public static IReadOnlyList<string> IdsOf(Study study) =>
        study.Outcomes.Entries.Count == 0 ? [EstimatesId, FitsId] : [EstimatesId, FitsId, OutcomesId];

    public static IReadOnlyList<TableSpec> Of(Results results)
    {
        TableSpec estimates = Estimates(results);
        return results.Study.Outcomes.Entries.Count == 0
            ? [estimates, Fits(estimates)]
            : [estimates, Fits(estimates), Outcomes(estimates, results.Study)];
    }

    private static TableSpec Estimates(Results results)
    {
        IEnumerable<Term> terms = results.Summary.MainTerms(results.Study).Take(MostTerms);
        string[] measures = ["mean", "bias", "ese", "rmse", "se_ratio", "coverage", "rejection"];
        return new TableSpec
        {
            Id = EstimatesId,
            Title = "Performance over the usable replications",
            Where = new Selection(null, []),
            Targets = [.. terms.Select(term => new ScalarNode(term.Text, new Place(results.Run.Path)))],
            Measures = [Column(MeasureList.TrueValue, label: "true"), .. measures.Select(measure => Column(measure))],
            Panels = [TableSpec.Target],
            Rows = [.. results.Study.Grid.Factors.Select(factor => factor.Name), TableSpec.Method],
            Columns = [TableSpec.Measure],
        };
    }

    /// <summary>It has the rows of the table of estimates.</summary>
    private static TableSpec Fits(TableSpec estimates)
    {
        string[] counts = [.. FitMeasures.Statuses, FitMeasures.Usable];
        return estimates with
        {
            Id = FitsId,
            Title = "Replications by status, and how often the model is rejected",
            Targets = [],
            Measures = [.. counts.Select(count => Column(count, digits: 0)), Column("rejection")],
            Panels = [],
        };
    }

    private static TableSpec Outcomes(TableSpec estimates, Study study) =>
        estimates with
        {
            Id = OutcomesId,
            Title = "Means of the study's own outcomes",
            Targets = [.. study.Outcomes.Entries.Select(entry => entry.KeyNode)],
            Measures = [Column(TermMeasures.Mean)],
            Panels = [],
            Columns = [TableSpec.Target],
        };

    private static Shown Column(string measure, int digits = 3, string? label = null) =>
        new(label ?? measure, measure, Target: null, LevelValue: null, Times: 1, digits, Guides: []);
}
