using Sim.Estimators.Fits;

namespace Sim.Simulation.Measures;

/// <summary>The measures of whole fits.</summary>
internal static class FitMeasures
{
    public const string Usable = "usable";

    public static IReadOnlyList<string> Statuses { get; } = ["ok", "nonconverged", "improper", "outlier", "error"];

    public static IReadOnlyList<FitMeasure> All { get; } =
    [
        .. Statuses.Select(CountOf),
        new(Usable, "Count of usable replications.", IsCount: true, fit => fit.IsUsable),
        new("usable_rate", "Share of replications that are usable.", IsCount: false, fit => fit.IsUsable),
        new("converged_rate", "Share that converged.", IsCount: false, fit => HasConverged(fit.Outcome)),
        Rate("nonconverged", Problems.Nonconverged, "did not converge"),
        Rate("singular", Problems.Singular, "have a singular covariance matrix, converged or not"),
        Rate("negative_variance", Problems.NegativeVariance, "have a negative variance"),
        Rate("outlier", Problems.Outlier, "are outliers"),
        new("rejection", "", IsCount: false, fit => fit.Rejects),
    ];

    public static bool HasConverged(Outcome outcome) => !outcome.Has(Problems.Nonconverged | Problems.Error);

    private static FitMeasure CountOf(string status) =>
        new(status, $"Count of replications with the status {status}.", IsCount: true, fit =>
            fit.Outcome.Status == status
        );

    private static FitMeasure Rate(string name, Problems problem, string help) =>
        new($"{name}_rate", $"Share that {help}.", IsCount: false, fit => fit.Outcome.Has(problem));
}
