using System.IO.Enumeration;
using Sim.Estimators.Fits;
using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Grids;

/// <summary>Named sets of terms, such as all loadings. In a pattern, * stands for any text.</summary>
internal sealed class TermGroups(Node? node)
{
    private readonly Node? node = node;

    private readonly Dictionary<string, Node> groups = (node?.Entries ?? []).ToDictionary(
        entry => entry.Key,
        entry => entry.Value
    );

    public IEnumerable<string> Names => groups.Keys;

    public Labels Labels { get; private init; } = Labels.None;

    public static bool Matches(string pattern, Term term) =>
        pattern.Contains('*')
            ? !term.IsOnRequest
                && !IsOfParameterOnly(pattern, term)
                && FileSystemName.MatchesSimpleExpression(pattern.Replace(" ", ""), term.Text, ignoreCase: false)
            : pattern == term.Text || Term.Parse(pattern) == term;

    /// <summary>The terms that any pattern matches. A pattern that matches none is a fault.</summary>
    public static HashSet<Term> Select(Node patterns, IReadOnlyCollection<Term> terms)
    {
        HashSet<Term> selected = [];
        foreach (Node pattern in patterns.Items)
        {
            Term[] found = [.. terms.Where(term => Matches(pattern.Text, term))];
            if (found.Length == 0)
            {
                throw pattern.Place.Fault(
                    $"no method reports the term '{pattern.Text}'. {AdviceOn(pattern.Text, terms)}"
                );
            }
            selected.UnionWith(found);
        }
        return selected;
    }

    /// <summary>What to do about a name that is none of some terms.</summary>
    public static string AdviceOn(string name, IEnumerable<Term> terms)
    {
        string advice = Spelling.Advice(name, terms.Select(term => term.Text));
        return ExtraTerms.FamilyOf(Term.Parse(name)) == Extras.None
            ? advice
            : $"It is computed only where 'terms' names it, or 'fit_measures', 'standardized' or 'fmi' asks for it, by a method that has it.";
    }

    /// <summary>A list of terms and groups, with each group replaced by its patterns.</summary>
    public Node? Expand(Node? targets)
    {
        if (targets is null)
        {
            return null;
        }
        Node[] patterns =
        [
            .. targets.Items.SelectMany(target => groups.GetValueOrDefault(target.Text)?.Items ?? [target]),
        ];
        return new ListNode(patterns, targets.Place);
    }

    public TermGroups With(Labels labels) => new(node) { Labels = labels };

    /// <summary>Whether a term matches a pattern, or has it as its label.</summary>
    public bool Denotes(string pattern, Term term) => Matches(pattern, term) || Labels[pattern].Contains(term);

    /// <summary>Whether a term is the target, or belongs to the group of that name.</summary>
    public bool Covers(string target, Term term) =>
        groups.TryGetValue(target, out Node? patterns)
            ? patterns.Items.Any(pattern => Denotes(pattern.Text, term))
            : Denotes(target, term);

    /// <summary><c>*=~*</c> means the loadings, and not also their standardized values.</summary>
    private static bool IsOfParameterOnly(string pattern, Term term) =>
        term.Bare is { Kind: TermKind.Indexed, Left: ExtraTerms.Std or ExtraTerms.Fmi }
        && pattern.Contains('~')
        && !pattern.Contains('[');
}
