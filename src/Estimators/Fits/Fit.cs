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
    public IReadOnlyList<string> Warnings { get; set; } = [];

    /// <summary>The solution, where the analysis asks that it be kept. It is never stored.</summary>
    public ParameterEstimates? Parameters { get; set; }

    /// <summary>What a test against another model needs beyond the terms. It is never stored.</summary>
    public Misfit? Misfit { get; set; }

    /// <summary>Whether there is a solution, be it proper or not.</summary>
    public bool HasEstimates => !Outcome.Has(Problems.Nonconverged | Problems.Singular | Problems.Error);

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

    /// <summary>Sets a term, if the method reports it.</summary>
    public void Offer(Term term, Estimate estimate)
    {
        if (Terms.Contains(term))
        {
            this[term] = estimate;
        }
    }

    public void Warn(string warning) => Warnings = [.. Warnings, warning];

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

    /// <summary>The same fit with other terms. Those that it lacks are missing.</summary>
    public Fit Select(TermList terms)
    {
        var selected = new Fit(terms, Outcome)
        {
            Cases = Cases,
            LastValues = LastValues,
            Warnings = Warnings,
            Parameters = Parameters,
            Misfit = Misfit,
        };
        for (int i = 0; i < terms.Count; i++)
        {
            selected.Estimates[i] = this[terms[i]];
        }
        return selected;
    }
}
