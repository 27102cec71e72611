using Sim.Models.Syntax;

namespace Sim.Simulation.Measures;

/// <summary>The measures of one term, after Morris, White and Crowther (2019), table 6.</summary>
internal static class TermMeasures
{
    public const string Mean = "mean";
    public const string Bias = "bias";
    public const string Ese = "ese";
    public const string EseRatio = "ese_ratio";
    public const string RelativePrecision = "relative_precision";
    public const string MeanSe = "mean_se";
    public const string Coverage = "coverage";

    public const string MissBelow = "miss_below";
    public const string MissAbove = "miss_above";
    public const string Rejection = "rejection";

    private const double Percent = 100;

    private static readonly Measured Undefined = new(double.NaN, double.NaN);

    public static IReadOnlyList<TermMeasure> All { get; } =
    [
        new(Mean, "Mean estimate.", MeanOf),
        new(Bias, "Mean estimate less the true value.", BiasOf),
        new("relative_bias", "Bias over the true value.", RelativeBiasOf),
        new(Ese, "Empirical standard error: the SD of the estimates.", EseOf),
        new("mse", "Mean squared error.", MseOf),
        new("rmse", "Root mean squared error.", RmseOf),
        new(EseRatio, "The ese over that of the reference method.", EseRatioOf),
        new(RelativePrecision, "Percent gain in precision over the reference method.", RelativePrecisionOf),
        new("model_se", "Root mean square of the standard errors.", ModelSeOf),
        new(MeanSe, "Mean of the standard errors.", MeanSeOf),
        new("se_ratio", "Model standard error over the ese.", SeRatioOf),
        new(Coverage, "Share of intervals that hold the true value.", CoverageOf),
        new(MissBelow, "Share of intervals that lie wholly below the true value.", MissBelowOf),
        new(MissAbove, "Share of intervals that lie wholly above the true value.", MissAboveOf),
        new("bias_eliminated_coverage", "Share of intervals that hold the mean estimate.", CoverageOfMean),
        new(
            Rejection,
            "Share of tests that reject: of the term being 0, by the term if it is a p-value, or without a term of the model.",
            RejectionOf
        ),
    ];

    /// <summary>Whether a measure compares a method with the reference.</summary>
    public static bool NeedsReference(string measure) => measure is EseRatio or RelativePrecision;

    /// <summary>
    /// A statistic of the whole fit has only a mean, an SD and quantiles, and a p-value its rejections too.
    /// </summary>
    public static bool AppliesTo(string measure, Term term) =>
        !term.IsStatistic
        || measure is Mean or Ese
        || (measure == Rejection && term.IsPValue)
        || QuantileMeasure.Of(measure) is not null;

    private static Measured MeanOf(in Sums sums, double truth, SummaryRules rules)
    {
        double origin = double.IsNaN(truth) ? 0 : truth;
        return new Measured(sums.Errors.Mean + origin, sums.Errors.MeanError);
    }

    private static Measured BiasOf(in Sums sums, double truth, SummaryRules rules) =>
        IfKnown(truth, Average(sums.Errors));

    private static Measured RelativeBiasOf(in Sums sums, double truth, SummaryRules rules) =>
        truth == 0 ? Undefined : Average(sums.Errors) * (1 / truth);

    private static Measured EseOf(in Sums sums, double truth, SummaryRules rules)
    {
        Spread errors = sums.Errors;
        var sd = new Measured(errors.Sd, errors.Sd / Math.Sqrt(2 * (errors.Count - 1)));
        double divisorCorrection = rules.EseDividesByN ? Math.Sqrt(1 - 1 / errors.Count) : 1;
        return sd * divisorCorrection;
    }

    private static Measured MseOf(in Sums sums, double truth, SummaryRules rules) =>
        IfKnown(truth, MeanSquare(sums.Errors, sums.FourthPowers));

    private static Measured RmseOf(in Sums sums, double truth, SummaryRules rules) =>
        IfKnown(truth, Root(MeanSquare(sums.Errors, sums.FourthPowers)));

    private static Measured EseRatioOf(in Sums sums, double truth, SummaryRules rules) =>
        WithRelativeError(sums.Errors.Sd / sums.Reference.Sd, SdRatioError(sums));

    private static Measured RelativePrecisionOf(in Sums sums, double truth, SummaryRules rules)
    {
        // A ratio of variances has twice the relative error of the ratio of their SDs.
        double ratio = sums.Reference.Variance / sums.Errors.Variance;
        return new Measured(Percent * (ratio - 1), 2 * Percent * ratio * SdRatioError(sums));
    }

    private static Measured ModelSeOf(in Sums sums, double truth, SummaryRules rules) =>
        Root(MeanSquare(sums.StandardErrors, sums.SeFourthPowers));

    private static Measured MeanSeOf(in Sums sums, double truth, SummaryRules rules) => Average(sums.StandardErrors);

    private static Measured SeRatioOf(in Sums sums, double truth, SummaryRules rules)
    {
        Measured se = rules.MeanSeRatio ? Average(sums.StandardErrors) : ModelSeOf(sums, truth, rules);
        double relativeVarianceOfSe = Math.Pow(se.Mcse / se.Value, 2);
        double relativeVarianceOfEse = 1 / (2 * (sums.Errors.Count - 1));
        return WithRelativeError(se.Value / sums.Errors.Sd, Math.Sqrt(relativeVarianceOfSe + relativeVarianceOfEse));
    }

    private static Measured CoverageOf(in Sums sums, double truth, SummaryRules rules) =>
        IfKnown(truth, Measured.Share(sums.Covered, sums.Intervals));

    private static Measured MissBelowOf(in Sums sums, double truth, SummaryRules rules) =>
        IfKnown(truth, Measured.Share(sums.MissedBelow, sums.Intervals));

    private static Measured MissAboveOf(in Sums sums, double truth, SummaryRules rules) =>
        IfKnown(truth, Measured.Share(sums.Intervals - sums.Covered - sums.MissedBelow, sums.Intervals));

    private static Measured CoverageOfMean(in Sums sums, double truth, SummaryRules rules) =>
        Measured.Share(sums.CoveredMean, sums.Intervals);

    private static Measured RejectionOf(in Sums sums, double truth, SummaryRules rules) =>
        Measured.Share(sums.Rejected, sums.Tests);

    private static Measured IfKnown(double truth, Measured measured) => double.IsNaN(truth) ? Undefined : measured;

    private static Measured Average(Spread values) => new(values.Mean, values.MeanError);

    private static Measured WithRelativeError(double value, double error) => new Measured(1, error) * value;

    /// <summary>Its error is by the delta method.</summary>
    private static Measured Root(Measured square)
    {
        double root = Math.Sqrt(square.Value);
        return new Measured(root, square.Mcse / (2 * root));
    }

    private static Measured MeanSquare(Spread values, double fourthPowers)
    {
        var squares = new Spread(values.Count, values.Squares, fourthPowers);
        return new Measured(values.MeanSquare, squares.MeanError);
    }

    /// <summary>
    /// The relative error of a ratio of two SDs whose estimates correlate r: the root of (1 - r^2) / (n - 1). It
    /// holds only where both SDs come from the same replications.
    /// </summary>
    private static double SdRatioError(in Sums sums)
    {
        double pairs = sums.PairedOwn.Count;
        double covariance = (sums.PairedProducts - sums.PairedOwn.Sum * sums.PairedReference.Mean) / (pairs - 1);
        double r = covariance / (sums.PairedOwn.Sd * sums.PairedReference.Sd);
        return Math.Sqrt(Math.Max(0, 1 - r * r) / (pairs - 1));
    }
}
