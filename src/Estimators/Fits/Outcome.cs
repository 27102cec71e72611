using Sim.Numerics;

namespace Sim.Estimators.Fits;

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

    /// <summary>
    /// Improper in another way: by a user's own method, or as a minimum that an unfinished search beats.
    /// </summary>
    Improper = 128,
}

/// <summary>The problems of a fit, and the first reason given for them.</summary>
internal readonly record struct Outcome(Problems Problems, string? Reason)
{
    public const Problems Improper =
        Problems.Singular
        | Problems.NoStandardErrors
        | Problems.NegativeVariance
        | Problems.CorrelationAboveOne
        | Problems.Improper;

    public static Outcome Ok => default;

    public static Outcome SingularData => new(Problems.Singular, "the sample covariance matrix is singular");

    public static Outcome NoInformation =>
        new(Problems.NoStandardErrors, "the information matrix is not positive definite");

    public static Outcome NegativeVariance => new(Problems.NegativeVariance, "an estimated variance is negative");

    public static Outcome CorrelationAboveOne =>
        new(Problems.CorrelationAboveOne, "an estimated correlation is outside [-1, 1]");

    public bool IsOk => Problems == Problems.None;

    /// <summary>The gravest problem names the status.</summary>
    public string Status =>
        Has(Problems.Error) ? "error"
        : Has(Problems.Nonconverged) ? "nonconverged"
        : Has(Problems.Outlier) ? "outlier"
        : Has(Improper) ? "improper"
        : "ok";

    public static Outcome operator |(Outcome first, Outcome second) =>
        new(first.Problems | second.Problems, first.Reason ?? second.Reason);

    public static Outcome Of(SearchEnd end) =>
        end switch
        {
            SearchEnd.Converged => Ok,
            SearchEnd.Diverged => new(Problems.Nonconverged, "a loading or slope grew without bound"),
            SearchEnd.IterationLimit => new(Problems.Nonconverged, "the search reached its iteration limit"),
            SearchEnd.BadStart => new(
                Problems.Nonconverged,
                "no starting values imply a positive definite covariance matrix"
            ),
            _ => new(Problems.Nonconverged, "the search found no step that improves the fit"),
        };

    /// <summary>With the name of the group or model that it concerns, if there is one.</summary>
    public Outcome In(string? name) => IsOk || name is null ? this : this with { Reason = $"{name}: {Reason}" };

    public bool Has(Problems any) => (Problems & any) != 0;
}
