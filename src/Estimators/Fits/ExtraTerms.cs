using Sim.Models.Syntax;

namespace Sim.Estimators.Fits;

/// <summary>The families of terms that a method reports only when asked.</summary>
[Flags]
internal enum Extras
{
    None = 0,
    FitMeasures = 1,
    Standardized = 2,
    MissingInformation = 4,
}

/// <summary>The names of those terms, which are lavaan's.</summary>
internal static class ExtraTerms
{
    public const string Std = "std";
    public const string R2 = "r2";
    public const string Fmi = "fmi";

    public static Term BaselineChiSquare { get; } = Term.Named("baseline.chisq");

    public static Term BaselineDf { get; } = Term.Named("baseline.df");

    public static Term Srmr { get; } = Term.Named("srmr");

    public static Term Aic { get; } = Term.Named("aic");

    public static Term Bic { get; } = Term.Named("bic");

    public static IndexNames Plain { get; } = new("");

    public static IndexNames Scaled { get; } = new(".scaled");

    public static IndexNames Robust { get; } = new(".robust");

    public static IReadOnlyList<Term> FitMeasures { get; } =
    [BaselineChiSquare, BaselineDf, .. Plain.All, .. Scaled.All, .. Robust.All, Srmr, Aic, Bic];

    public static Term StandardizedOf(Term parameter) => Term.Indexed(Std, parameter.Text);

    public static Term FmiOf(Term parameter) => Term.Indexed(Fmi, parameter.Text);

    public static Extras FamilyOf(Term term) =>
        term.Bare switch
        {
            { Kind: TermKind.Indexed, Left: Std or R2 } => Extras.Standardized,
            { Kind: TermKind.Indexed, Left: Fmi } => Extras.MissingInformation,
            { Kind: TermKind.Named } when FitMeasures.Contains(term.Bare) => Extras.FitMeasures,
            _ => Extras.None,
        };
}
