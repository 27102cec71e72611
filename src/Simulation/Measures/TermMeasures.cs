namespace Sim.Simulation.Measures;

/// <summary>A performance measure with its Monte Carlo standard error. NaN where it is undefined.</summary>
internal readonly record struct Measured(double Value, double Mcse)
{
    public static Measured operator *(Measured measured, double factor) =>
        new(measured.Value * factor, measured.Mcse * Math.Abs(factor));

    public static Measured Share(double hits, double of) => new(hits / of, Math.Sqrt(hits / of * (1 - hits / of) / of));
}

internal delegate Measured Formula(in Sums sums, double truth, SummaryRules rules);

internal sealed record TermMeasure(string Id, string Help, Formula Compute);

/// <summary>The measures of one term, after Morris, White and Crowther (2019), table 6.</summary>
internal static class TermMeasures
{
    public const string Mean = "mean";
    public const string Bias = "bias";
    public const string Ese = "ese";
    public const string Coverage = "coverage";

    private static readonly Measured Undefined = new(double.NaN, double.NaN);

    public static IReadOnlyList<TermMeasure> All { get; } =
    [
        new(Mean, "Mean estimate.", (in s, truth, _) =>
            new(s.Errors.Mean + (double.IsNaN(truth) ? 0 : truth), s.Errors.MeanError)
        ),
        new(Bias, "Mean estimate less the true value.", (in s, truth, _) =>
            IfKnown(truth, new(s.Errors.Mean, s.Errors.MeanError))
        ),
        new("relative_bias", "Bias over the true value.", (in s, truth, _) =>
            truth == 0 ? Undefined : new Measured(s.Errors.Mean, s.Errors.MeanError) * (1 / truth)
        ),
        new(Ese, "Empirical standard error: the SD of the estimates.", (in s, _, rules) =>
            Sd(s.Errors) * (rules.EseDividesByN ? Math.Sqrt(1 - 1 / s.Errors.Count) : 1)
        ),
        new("mse", "Mean squared error.", (in s, truth, _) => IfKnown(truth, MeanSquare(s))),
        new("rmse", "Root mean squared error.", (in s, truth, _) => IfKnown(truth, Root(MeanSquare(s)))),
        new("ese_ratio", "The ese over that of the reference method.", (in s, _, _) =>
            new Measured(1, RatioError(s)) * (s.Errors.Sd / s.Reference.Sd)
        ),
        new("relative_precision", "Percent gain in precision over the reference method.", (in s, _, _) =>
            Precision(s.Reference.Variance / s.Errors.Variance, RatioError(s))
        ),
        new("model_se", "Root mean square of the standard errors.", (in s, _, _) => ModelSe(s)),
        new("se_ratio", "Model standard error over the ese.", (in s, _, rules) =>
            OverSd(rules.MeanSeRatio ? new(s.StandardErrors.Mean, s.StandardErrors.MeanError) : ModelSe(s), s.Errors)
        ),
        new(Coverage, "Share of 95% intervals that hold the true value.", (in s, truth, _) =>
            IfKnown(truth, Measured.Share(s.Covered, s.Intervals))
        ),
        new("bias_eliminated_coverage", "Share of 95% intervals that hold the mean estimate.", (in s, _, _) =>
            Measured.Share(s.CoveredMean, s.Intervals)
        ),
        new(
            "rejection",
            "Share of 5% tests that reject: of the term being 0 or, without a term, of the model.",
            (in s, _, _) => Measured.Share(s.Rejected, s.Intervals)
        ),
    ];

    private static Measured IfKnown(double truth, Measured measured) => double.IsNaN(truth) ? Undefined : measured;

    private static Measured Sd(Spread values) => new(values.Sd, values.Sd / Math.Sqrt(2 * (values.Count - 1)));

    private static Measured Root(Measured square) =>
        new(Math.Sqrt(square.Value), square.Mcse / (2 * Math.Sqrt(square.Value)));

    private static Measured MeanOfSquares(Spread values, double fourthPowers) =>
        new(values.MeanSquare, new Spread(values.Count, values.Squares, fourthPowers).MeanError);

    private static Measured MeanSquare(in Sums s) => MeanOfSquares(s.Errors, s.FourthPowers);

    private static Measured ModelSe(in Sums s) => Root(MeanOfSquares(s.StandardErrors, s.SeFourthPowers));

    private static Measured OverSd(Measured se, Spread errors) =>
        new Measured(1, Math.Sqrt(Math.Pow(se.Mcse / se.Value, 2) + 1 / (2 * (errors.Count - 1))))
        * (se.Value / errors.Sd);

    private static Measured Precision(double ratio, double error) => new(100 * (ratio - 1), 200 * ratio * error);

    /// <summary>The relative error of a ratio of two SDs whose estimates correlate r: the root of (1 - r^2) / (n - 1).</summary>
    private static double RatioError(in Sums s)
    {
        double pairs = s.PairedOwn.Count,
            r =
                (s.PairedProducts - s.PairedOwn.Sum * s.PairedReference.Mean)
                / (pairs - 1)
                / (s.PairedOwn.Sd * s.PairedReference.Sd);
        return Math.Sqrt(Math.Max(0, 1 - r * r) / (pairs - 1));
    }
}
