using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Studies;

/// <summary>
/// A study's named expressions over one replication. They are computed from stored rows, so they change none.
/// </summary>
internal sealed class OwnOutcomes
{
    private readonly Grid grid;
    private readonly TermGroups groups;
    private readonly SummaryRules rules;
    private readonly HashSet<string> tests = [];

    /// <summary>Refuses faulty text. Whether the terms exist is known only once the methods are built.</summary>
    public OwnOutcomes(Node? written, Grid grid, TermGroups groups, SummaryRules rules)
    {
        this.grid = grid;
        this.groups = groups;
        this.rules = rules;
        Entries = written?.Entries ?? [];
        foreach (Entry entry in Entries)
        {
            CheckName(entry);
        }

        IEnumerable<Cell> cells =
            Entries.Count == 0 ? [] : grid.Cells.DistinctBy(cell => Resolved(written!, cell).Canonical);
        ILookup<string, bool> areTests = cells
            .SelectMany(cell => grid.Methods.SelectMany(method => In(cell, new(method, _ => null, _ => 0))))
            .ToLookup(outcome => outcome.Term.Text, outcome => outcome.Formula.IsLogical);
        tests.UnionWith(areTests.Where(same => same.All(isTest => isTest)).Select(same => same.Key));
    }

    public static Key Key { get; } =
        new(
            "outcomes",
            "Named expressions over one replication, as in close: rmsea < 0.06, each summarised like a term. "
                + "An outcome can have an expression for each method."
        );

    public IReadOnlyList<Entry> Entries { get; }

    public IEnumerable<Term> Terms => Entries.Select(entry => Term.Named(entry.Key));

    /// <summary>Whether a target is an outcome that is true or false, so that its mean is a share.</summary>
    public bool IsTest(string? target) => target is not null && tests.Contains(target);

    /// <summary>Those that have an expression for a method in a cell.</summary>
    public IReadOnlyList<BoundOutcome> In(Cell cell, OutcomeScope scope)
    {
        OrderedDictionary<string, BoundOutcome> bound = [];
        foreach (Entry entry in Entries)
        {
            Node resolved = Resolved(entry.Value, cell);
            foreach (Entry own in (resolved as MapNode)?.Values ?? [])
            {
                own.KeyNode.OneOf(grid.Methods);
            }

            if ((resolved is MapNode ? resolved[scope.Method] : resolved) is { IsNull: false } text)
            {
                var vocabulary = new OutcomeVocabulary(scope, groups, rules.At(cell.Recipe), grid.Methods, bound);
                bound.Add(entry.Key, vocabulary.Bind(entry.Key, text.Source));
            }
        }

        return [.. bound.Values];
    }

    /// <summary>The true values of the outcomes that are the same arithmetic on estimates for every method.</summary>
    public IEnumerable<(Term Term, double Value)> TrueValues(Cell cell, TermList stored, Func<Term, double> truthOf) =>
        from outcome in In(cell, new OutcomeScope(Method: "", _ => stored, truthOf))
        let value = outcome.TrueValue(truthOf)
        where !double.IsNaN(value)
        select (outcome.Term, value);

    private Node Resolved(Node node, Cell cell) => new References(grid.Factors, cell.At).Resolve(node);

    private void CheckName(Entry entry)
    {
        bool isName = entry.Key is [char first, ..] && char.IsLetter(first) && entry.Key.All(IsOfName);
        if (
            !isName
            || Term.Named(entry.Key).IsStatistic
            || groups.Names.Contains(entry.Key)
            || groups.Labels[entry.Key].Any()
        )
        {
            throw entry.Place.Fault(
                $"an outcome cannot be called '{entry.Key}'. Use letters, digits and _, and a name that no term, label or group has."
            );
        }

        if (entry.Value.IsNull)
        {
            throw entry.Value.Expected("an expression, in quotes if it starts with a symbol");
        }

        static bool IsOfName(char c) => char.IsLetterOrDigit(c) || c is '_' or '.';
    }
}
