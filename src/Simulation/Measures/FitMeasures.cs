using Sim.Estimators.Fits;

namespace Sim.Simulation.Measures;

/// <summary>What a measure of whole fits can see of one replication.</summary>
/// <param name="Outcome">Its problems.</param>
/// <param name="IsUsable">By the study's rule.</param>
/// <param name="PValue">Of its test of fit; NaN if it has none, or if the replication is not among those used.</param>
internal readonly record struct FitView(Outcome Outcome, bool IsUsable, double PValue);

/// <summary>A count or share of replications. The test gives null for a replication that does not take part.</summary>
internal sealed record FitMeasure(string Id, string Help, bool IsCount, Func<FitView, bool?> Test)
{
    public Formula Compute =>
        (in sums, _, _) => Measured.Share(sums.Errors.Sum, sums.Errors.Count) * (IsCount ? sums.Errors.Count : 1);
}

internal static class FitMeasures
{
    public const string Usable = "usable";

    public static IReadOnlyList<string> Statuses { get; } = ["ok", "nonconverged", "improper", "outlier", "error"];

    public static IReadOnlyList<FitMeasure> All { get; } =
    [
        .. Statuses.Select(status => new FitMeasure(
            status,
            $"Count of replications with the status {status}.",
            IsCount: true,
            fit => fit.Outcome.Status == status
        )),
        new(Usable, "Count of usable replications.", IsCount: true, fit => fit.IsUsable),
        new("usable_rate", "Share of replications that are usable.", IsCount: false, fit => fit.IsUsable),
        new("converged_rate", "Share that converged.", IsCount: false, fit =>
            !fit.Outcome.Has(Problems.Nonconverged | Problems.Error)
        ),
        Rate("nonconverged", Problems.Nonconverged, "did not converge"),
        Rate("singular", Problems.Singular, "have a singular covariance matrix, converged or not"),
        Rate("negative_variance", Problems.NegativeVariance, "have a negative variance"),
        Rate("outlier", Problems.Outlier, "are outliers"),
        new("rejection", "", IsCount: false, fit => double.IsNaN(fit.PValue) ? null : fit.PValue < 0.05),
    ];

    private static FitMeasure Rate(string name, Problems problem, string help) =>
        new($"{name}_rate", $"Share that {help}.", IsCount: false, fit => fit.Outcome.Has(problem));
}
