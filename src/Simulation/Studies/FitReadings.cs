using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Simulation.Measures;

namespace Sim.Simulation.Studies;

/// <summary>What an outcome can read of a term or of a fit.</summary>
internal static class FitReadings
{
    public const string Value = "est";
    public const string Truth = "truth";
    public const string Covers = "covers";
    public const string Status = "status";

    private const string Significant = "significant";
    private const string Converged = "converged";

    public static IReadOnlyList<string> Functions { get; } =
    [Value, "se", "p", "lower", "upper", Significant, Covers, Truth, Status];

    public static IReadOnlyList<string> Statuses { get; } =
    [.. FitMeasures.Statuses.Union([FitMeasures.Usable, Converged, .. SummaryRules.Allowances.Keys])];

    public static bool IsTest(string function) => function is Significant or Covers or Status;

    public static Func<Fit, double> OfTerm(string function, Term term, double truth, SummaryRules rules)
    {
        Estimate Of(Fit fit) => rules.NormalIntervals ? fit[term] with { Df = double.NaN } : fit[term];
        double Tested(Fit fit, Func<Estimate, bool?> test) =>
            NumberOf(Intervals.Exists(fit[term]) && !double.IsNaN(fit[term].Value) ? test(fit[term]) : null);

        return function switch
        {
            Value => fit => fit[term].Value,
            "se" => fit => fit[term].Se,
            "p" when term.IsPValue => fit => fit[term].Value,
            "p" => fit => Intervals.PValue(Of(fit)),
            "lower" => fit => Intervals.Limits(Of(fit), rules.Confidence).Lower,
            "upper" => fit => Intervals.Limits(Of(fit), rules.Confidence).Upper,
            Significant when term.IsPValue => fit =>
                NumberOf(double.IsNaN(fit[term].Value) ? null : fit[term].Value < rules.Alpha),
            Significant => fit => Tested(fit, estimate => rules.Rejects(estimate)),
            Covers => fit => Tested(fit, estimate => rules.Covers(estimate, truth)),
            _ => _ => truth,
        };
    }

    public static Func<Fit, double> OfStatus(string name, SummaryRules rules) =>
        name switch
        {
            _ when FitMeasures.Statuses.Contains(name) => fit => NumberOf(fit.Outcome.Status == name),
            FitMeasures.Usable => fit => NumberOf(rules.IsUsable(fit.Outcome)),
            Converged => fit => NumberOf(FitMeasures.HasConverged(fit.Outcome)),
            _ => fit => NumberOf(fit.Outcome.Has(SummaryRules.Allowances[name])),
        };

    private static double NumberOf(bool? test) =>
        test switch
        {
            true => 1,
            false => 0,
            null => double.NaN,
        };
}
