using Sim.Estimators.Fits;
using Sim.Numerics;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Measures;

/// <summary>
/// A study's choices of which replications count and how they are scored. They never change a stored row.
/// </summary>
internal sealed record SummaryRules
{
    public static IReadOnlyDictionary<string, Problems> Allowances { get; } =
        new OrderedDictionary<string, Problems>
        {
            ["improper"] = Outcome.Improper,
            ["outlier"] = Problems.Outlier,
            ["nonconverged"] = Problems.Nonconverged,
            ["negative_variance"] = Problems.NegativeVariance,
            ["correlation_above_one"] = Problems.CorrelationAboveOne,
            ["singular"] = Problems.Singular,
            ["no_standard_errors"] = Problems.NoStandardErrors,
        };

    public static Key ConfidenceKey { get; } = new("confidence", "The level of all intervals.", "0.95");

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
        new("alpha", "The level of the tests that 'rejection' counts.", "0.05"),
        new("reference", "The method that ese_ratio and relative_precision compare with."),
        new(
            "intervals",
            "Whether intervals and tests use a fit's degrees of freedom, where it has them, or always the normal distribution."
        )
        {
            Choices = ["t", "normal"],
        },
        new("se_ratio", "Whether se_ratio uses the root mean square or the mean of the standard errors.")
        {
            Choices = ["rms", "mean"],
        },
        new("ese_divisor", "The divisor of the variance in ese.") { Choices = ["n-1", "n"] },
        new("quantiles", "Medians and quantiles to compute beside those that the tables show, as in [median, q95]."),
    ];

    public Problems Allowed { get; init; }

    public int First { get; init; } = int.MaxValue;

    public string? Reference { get; init; }

    public bool NormalIntervals { get; init; }

    public bool MeanSeRatio { get; init; }

    public bool EseDividesByN { get; init; }

    public IReadOnlyList<QuantileMeasure> Quantiles { get; init; } = [];

    public double Alpha { get; init; } = 0.05;

    /// <summary>It belongs to a cell, since a method's own limits are made at it.</summary>
    public double Confidence { get; private init; } = Gaussian.UsualConfidence;

    /// <summary>Whether a method's own limits give a test at the level of the others.</summary>
    public bool TestsByLimits => Alpha == Intervals.Complement(Confidence);

    public static double ConfidenceOf(Node keys) =>
        keys[ConfidenceKey.Name]?.Number(0.5, 0.9999) ?? Gaussian.UsualConfidence;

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
            Alpha = Math.Round(measures.Value("alpha").Number(0.0001, 0.5), 12),
            First = usable["first"]?.Whole(1, int.MaxValue) ?? int.MaxValue,
            Reference = measures["reference"]?.OneOf(methods),
            NormalIntervals = measures.Choice("intervals") == "normal",
            MeanSeRatio = measures.Choice("se_ratio") == "mean",
            EseDividesByN = measures.Choice("ese_divisor") == "n",
            Quantiles =
            [
                .. measures
                    .List("quantiles")
                    .Select(name =>
                        QuantileMeasure.Of(name.Text) ?? throw name.Expected("a median, or a quantile such as q95")
                    ),
            ],
        };
    }

    /// <summary>With those of some measures that are quantiles.</summary>
    public SummaryRules With(IEnumerable<string> measures) =>
        this with
        {
            Quantiles = [.. Quantiles.Union(measures.Select(id => QuantileMeasure.Of(id)).OfType<QuantileMeasure>())],
        };

    /// <summary>The rules of the cell with this recipe.</summary>
    public SummaryRules At(Node recipe) => this with { Confidence = ConfidenceOf(recipe) };

    public bool Covers(in Estimate estimate, double value) =>
        Intervals.Holds(estimate, value, Confidence, NormalIntervals);

    /// <summary>The test of the term being 0; null where there is none at the study's level.</summary>
    public bool? Rejects(in Estimate estimate) =>
        Intervals.HasOwnLimits(estimate) && !TestsByLimits
            ? null
            : !Intervals.Holds(estimate, 0, 1 - Alpha, NormalIntervals);

    public bool IsUsable(Outcome outcome) => !outcome.Has(~Allowed);
}
