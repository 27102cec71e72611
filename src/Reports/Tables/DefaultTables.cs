using Sim.Models.Input;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Summaries;
using Sim.Simulation.Tables;
using Sim.Simulation.Yaml;

namespace Sim.Reports.Tables;

/// <summary>The tables of a study that declares none: every cell and method, for the terms that are usually of interest.</summary>
internal static class DefaultTables
{
    private const int MostTerms = 12;

    public static IReadOnlyList<string> Ids { get; } = ["estimates", "fits"];

    public static IReadOnlyList<TableSpec> Of(Results results)
    {
        static Shown Column(string measure, int digits = 3, string? label = null) =>
            new(label ?? measure, measure, null, null, 1, digits, []);
        var estimates = new TableSpec
        {
            Id = Ids[0],
            Title = "Performance over the usable replications",
            Where = new Selection(null, []),
            Targets =
            [
                .. results
                    .Summary.MainTerms(results.Study)
                    .Take(MostTerms)
                    .Select(term => new ScalarNode(term.Text, new Place(results.Run.Path))),
            ],
            Measures =
            [
                Column(MeasureList.TrueValue, label: "true"),
                .. ((string[])["mean", "bias", "ese", "rmse", "se_ratio", "coverage", "rejection"]).Select(measure =>
                    Column(measure)
                ),
            ],
            Panels = [TableSpec.Target],
            Rows = [.. results.Run.Grid.Factors.Select(factor => factor.Name), TableSpec.Method],
            Columns = [TableSpec.Measure],
        };
        return
        [
            estimates,
            estimates with
            {
                Id = Ids[1],
                Title = "Replications by status, and how often the model is rejected",
                Targets = [],
                Measures =
                [
                    .. FitMeasures.Statuses.Append(FitMeasures.Usable).Select(status => Column(status, 0)),
                    Column("rejection"),
                ],
                Panels = [],
            },
        ];
    }
}
