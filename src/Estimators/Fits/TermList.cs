using System.Collections;
using Sim.Models.Syntax;

namespace Sim.Estimators.Fits;

/// <summary>The terms that a method reports, in order. All the method's fits share one list.</summary>
internal sealed class TermList : IReadOnlyList<Term>
{
    private readonly Term[] terms;
    private readonly Dictionary<Term, int> positions = [];

    public TermList(IEnumerable<Term> terms)
    {
        this.terms = [.. terms];
        foreach ((int position, Term term) in this.terms.Index())
        {
            positions.TryAdd(term, position);
        }
    }

    public int Count => terms.Length;

    public bool HasThresholds => terms.Any(term => term.Bare.Kind == TermKind.Threshold);

    public Term this[int index] => terms[index];

    public static TermList Parse(IEnumerable<string> texts) => new(texts.Select(Term.Parse));

    /// <summary>-1 for a term that is not in the list.</summary>
    public int IndexOf(Term term) => positions.GetValueOrDefault(term, -1);

    public bool Contains(Term term) => positions.ContainsKey(term);

    public IEnumerator<Term> GetEnumerator() => ((IEnumerable<Term>)terms).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
