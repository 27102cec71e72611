using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Analyses;

/// <summary>What is asked of a method. Whatever nobody reads is not computed.</summary>
internal sealed record Reporting
{
    /// <summary>Whether anybody will read one of the terms that a method always has.</summary>
    public Func<Term, bool> IsRead { get; init; } = _ => true;

    /// <summary>The families of further terms that are asked for in full.</summary>
    public Extras Extras { get; init; }

    /// <summary>Whether a further term is asked for by its name; null if none is.</summary>
    public Func<Term, bool>? IsNamed { get; init; }

    /// <summary>Families that nobody asked for, but that are shown to a person. They are not resampled.</summary>
    public Extras Shown { get; init; }

    /// <summary>The level of the intervals that a method makes itself.</summary>
    public double Confidence { get; init; } = Gaussian.UsualConfidence;

    /// <summary>False in a refit, of which only the estimates count.</summary>
    public bool WantsErrors { get; init; } = true;

    /// <summary>Whether a fit carries its <see cref="Fit.Parameters"/>.</summary>
    public bool KeepsParameters { get; init; }

    /// <summary>Whether a fit carries its <see cref="Fit.Misfit"/>.</summary>
    public bool KeepsMisfit { get; init; }

    /// <summary>Whether a further term is to be among a method's terms.</summary>
    public bool Asks(Term term)
    {
        Extras family = ExtraTerms.FamilyOf(term);
        return family != Extras.None && ((Extras | Shown).HasFlag(family) || IsNamed?.Invoke(term) == true);
    }

    /// <summary>Whoever reads <c>pvalue</c> gets the method's own test with it.</summary>
    public bool Wants(Term term) =>
        IsRead(term) || Asks(term) || (Term.TestsOfFit.Contains(term) && IsRead(Term.PValue));

    /// <summary>The same, with these terms read too.</summary>
    public Reporting Reading(IReadOnlyList<Term> terms) =>
        this with
        {
            IsRead = term => terms.Contains(term) || IsRead(term),
        };

    /// <summary>What is asked of one of several models, in its own terms.</summary>
    public Reporting Of(string model) =>
        this with
        {
            IsRead = term => IsRead(term.In(model)),
            IsNamed = IsNamed is null ? null : term => IsNamed(term.In(model)),
        };
}
