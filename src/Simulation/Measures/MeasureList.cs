namespace Sim.Simulation.Measures;

/// <summary>Every measure that a table can name.</summary>
internal static class MeasureList
{
    public const string TrueValue = "true_value";
    public const string TrueStandardized = "true_standardized";
    public const string PooledSd = "pooled_sd";

    public static IReadOnlyList<(string Id, string Help)> All { get; } =
    [
        .. TermMeasures
            .All.Select(measure => (measure.Id, measure.Help))
            .Append(
                (
                    Id: PooledSd,
                    Help: "SD of the errors over all replications, terms, cells and methods of a table entry together."
                )
            )
            .Append((Id: TrueValue, Help: "The true value."))
            .Append((Id: TrueStandardized, Help: "The true value with all variables standardized."))
            .UnionBy(FitMeasures.All.Select(measure => (measure.Id, measure.Help)), measure => measure.Id),
    ];

    public static IReadOnlyList<string> Ids { get; } = [.. All.Select(measure => measure.Id)];

    public static bool IsOfPopulation(string id) => id is TrueValue or TrueStandardized;

    /// <summary>Whether it has a meaning without a term.</summary>
    public static bool IsOfFit(string id) => FitMeasures.All.Any(measure => measure.Id == id);

    public static bool IsOfTerm(string id) => !IsOfFit(id) || TermMeasures.All.Any(measure => measure.Id == id);

    /// <summary>Whether it is a share of replications.</summary>
    public static bool IsShare(string id) =>
        id.EndsWith("coverage", StringComparison.Ordinal)
        || FitMeasures.All.Any(measure => measure.Id == id && !measure.IsCount);
}
