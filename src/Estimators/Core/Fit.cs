namespace Sim.Estimators;

/// <summary>What can be wrong with a fit. A fit can have several problems at once.</summary>
[Flags]
internal enum Problems
{
    None = 0,
    Nonconverged = 1,
    Singular = 2,
    NoStandardErrors = 4,
    NegativeVariance = 8,
    CorrelationAboveOne = 16,
    Outlier = 32,
    Error = 64,
}

/// <summary>The problems of a fit, and the first reason given for them.</summary>
internal readonly record struct Outcome(Problems Problems, string? Reason)
{
    public const Problems Improper = Problems.Singular | Problems.NoStandardErrors | Problems.NegativeVariance | Problems.CorrelationAboveOne;

    public bool IsOk => Problems == Problems.None;

    /// <summary>The gravest problem names the status.</summary>
    public string Status =>
        Has(Problems.Error) ? "error"
        : Has(Problems.Nonconverged) ? "nonconverged"
        : Has(Problems.Outlier) ? "outlier"
        : Has(Improper) ? "improper"
        : "ok";

    public static Outcome operator |(Outcome first, Outcome second) => new(first.Problems | second.Problems, first.Reason ?? second.Reason);

    public bool Has(Problems any) => (Problems & any) != 0;
}

/// <summary>One term of a fit. What a method does not give is NaN.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="Se">Its standard error.</param>
/// <param name="Df">The degrees of freedom of its t distribution, where it has one.</param>
/// <param name="Lower">With <paramref name="Upper"/>, a 95% interval that is not estimate plus or minus a multiple of the standard error.</param>
/// <param name="Upper">See <paramref name="Lower"/>.</param>
internal readonly record struct Estimate(double Value, double Se = double.NaN, double Df = double.NaN, double Lower = double.NaN, double Upper = double.NaN)
{
    public static Estimate Missing => new(double.NaN);
}

/// <summary>The result of one method on one data set: an estimate for each of the method's terms, and what went wrong.</summary>
internal sealed class Fit
{
    public Fit(int terms, Outcome outcome = default)
    {
        (Estimates, Outcome) = (new Estimate[terms], outcome);
        Array.Fill(Estimates, Estimate.Missing);
    }

    public Estimate[] Estimates { get; }

    public Outcome Outcome { get; set; }

    /// <summary>The cases that the method used, where that may be fewer than all.</summary>
    public int? Cases { get; set; }
}
