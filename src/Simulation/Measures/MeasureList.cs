using Sim.Models.Input;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Measures;

/// <summary>Every measure that a table can name.</summary>
internal static class MeasureList
{
    public const string TrueValue = "true_value";
    public const string TrueStandardized = "true_standardized";
    public const string PooledSd = "pooled_sd";

    public static IReadOnlyList<(string Id, string Help)> All { get; } = ListAll();

    public static IReadOnlyList<string> Ids { get; } = [.. All.Select(measure => measure.Id)];

    /// <summary>Refuses a name that is no measure. Only one quantile is listed, and stands for all.</summary>
    public static string Find(string name, Place place) =>
        QuantileMeasure.Of(name) is null ? Ids[Ids.Find(name, place, "measure")] : name;

    public static string Read(Node name) => QuantileMeasure.Of(name.Text) is null ? name.OneOf(Ids) : name.Text;

    public static bool IsOfPopulation(string id) => id is TrueValue or TrueStandardized;

    /// <summary>Whether it has a meaning without a term.</summary>
    public static bool IsOfFit(string id) => FitMeasures.All.Any(measure => measure.Id == id);

    public static bool IsOfTerm(string id) => !IsOfFit(id) || TermMeasures.All.Any(measure => measure.Id == id);

    /// <summary>Whether it is a share of replications.</summary>
    public static bool IsShare(string id) =>
        id.EndsWith("coverage", StringComparison.Ordinal)
        || id is TermMeasures.MissBelow or TermMeasures.MissAbove
        || FitMeasures.All.Any(measure => measure.Id == id && !measure.IsCount);

    /// <summary>Whether it is a number of replications.</summary>
    public static bool IsCount(string id) => FitMeasures.All.Any(measure => measure.Id == id && measure.IsCount);

    private static (string Id, string Help)[] ListAll()
    {
        (string Id, string Help)[] all =
        [
            .. TermMeasures.All.Select(measure => (measure.Id, measure.Help)),
            .. QuantileMeasure.Listed,
            (PooledSd, "SD of the errors over all replications, terms, cells and methods of a table entry together."),
            (TrueValue, "The true value."),
            (TrueStandardized, "The true value with all variables standardized."),
            .. FitMeasures.All.Select(measure => (measure.Id, measure.Help)),
        ];

        // Rejection is a measure both of terms and of whole fits.
        return [.. all.DistinctBy(measure => measure.Id)];
    }
}
