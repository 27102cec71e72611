using Sim.Models.Syntax;

namespace Sim.Estimators.Fits;

/// <summary>The result of one method on one data set: an estimate for each of its terms, and what went wrong.</summary>
internal sealed class Fit
{
    public Fit(TermList terms, Outcome outcome = default)
    {
        Terms = terms;
        Outcome = outcome;
        Estimates = new Estimate[terms.Count];
        Array.Fill(Estimates, Estimate.Missing);
    }

    public TermList Terms { get; }

    /// <summary>In the order of <see cref="Terms"/>, for loops over all of them.</summary>
    public Estimate[] Estimates { get; }

    public Outcome Outcome { get; set; }

    /// <summary>The cases that the method used, where that may be fewer than all.</summary>
    public int? Cases { get; set; }

    /// <summary>Where a search that failed stopped. These are no estimates, and are never stored.</summary>
    public IReadOnlyDictionary<Term, double>? LastValues { get; set; }

    /// <summary>What a person should know of the fit, whatever its status. These are never stored.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>A term that the method does not report reads as missing, and cannot be set.</summary>
    public Estimate this[Term term]
    {
        get
        {
            int position = Terms.IndexOf(term);
            return position < 0 ? Estimate.Missing : Estimates[position];
        }
        set => Estimates[Terms.IndexOf(term)] = value;
    }

    /// <summary>The same fit with the last values of its search in place of the estimates that it lacks.</summary>
    public Fit WithLastValues()
    {
        Fit shown = Select(Terms);
        foreach (Term term in Terms.Where(term => LastValues?.ContainsKey(term) == true))
        {
            shown[term] = new Estimate(LastValues![term]);
        }
        return shown;
    }

    /// <summary>The same fit with only some of its terms.</summary>
    public Fit Select(TermList terms)
    {
        var selected = new Fit(terms, Outcome)
        {
            Cases = Cases,
            LastValues = LastValues,
            Warnings = Warnings,
        };
        for (int i = 0; i < terms.Count; i++)
        {
            selected.Estimates[i] = this[terms[i]];
        }
        return selected;
    }
}
