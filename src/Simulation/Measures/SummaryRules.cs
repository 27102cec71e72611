using Sim.Estimators.Fits;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Measures;

/// <summary>
/// A study's choices of which replications count and how they are scored. They never change a stored row.
/// </summary>
internal sealed record SummaryRules
{
    private static readonly OrderedDictionary<string, Problems> Allowances = new()
    {
        ["improper"] = Outcome.Improper,
        ["outlier"] = Problems.Outlier,
        ["nonconverged"] = Problems.Nonconverged,
        ["negative_variance"] = Problems.NegativeVariance,
        ["correlation_above_one"] = Problems.CorrelationAboveOne,
        ["singular"] = Problems.Singular,
        ["no_standard_errors"] = Problems.NoStandardErrors,
    };

    public static IReadOnlyList<Key> UsableKeys { get; } =
    [
        new("allow", "Statuses or problems that do not make a fit unusable. Default: none, so only ok counts.")
        {
            Choices = [.. Allowances.Keys],
        },
        new("first", "Use only each method's first so many usable replications."),
    ];

    public static IReadOnlyList<Key> MeasureKeys { get; } =
    [
        new("reference", "The method that ese_ratio and relative_precision compare with."),
        new(
            "intervals",
            "Whether intervals and tests use a fit's degrees of freedom, where it has them, or always 1.96."
        )
        {
            Choices = ["t", "normal"],
        },
        new("se_ratio", "Whether se_ratio uses the root mean square or the mean of the standard errors.")
        {
            Choices = ["rms", "mean"],
        },
        new("ese_divisor", "The divisor of the variance in ese.") { Choices = ["n-1", "n"] },
    ];

    public Problems Allowed { get; init; }

    public int First { get; init; } = int.MaxValue;

    public string? Reference { get; init; }

    public bool NormalIntervals { get; init; }

    public bool MeanSeRatio { get; init; }

    public bool EseDividesByN { get; init; }

    public static SummaryRules Read(Section study, IReadOnlyList<string> methods)
    {
        Section usable = study.Child("usable");
        Section measures = study.Child("measures");
        Problems allowed = Problems.None;
        foreach (Node name in usable.List("allow"))
        {
            allowed |= Allowances[name.OneOf(Allowances.Keys)];
        }
        return new SummaryRules
        {
            Allowed = allowed,
            First = usable["first"]?.Whole(1, int.MaxValue) ?? int.MaxValue,
            Reference = measures["reference"]?.OneOf(methods),
            NormalIntervals = measures.Choice("intervals") == "normal",
            MeanSeRatio = measures.Choice("se_ratio") == "mean",
            EseDividesByN = measures.Choice("ese_divisor") == "n",
        };
    }

    public bool IsUsable(Outcome outcome) => !outcome.Has(~Allowed);
}
