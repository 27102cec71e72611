using Sim.Estimators.Analyses;
using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Grids;

/// <summary>The labels of parameters, which stand for their terms wherever a study names terms.</summary>
internal sealed class Labels
{
    private readonly ILookup<string, Term> terms;

    /// <param name="models">The models.</param>
    /// <param name="taken">The names of terms and groups. They win over a label.</param>
    private Labels(IEnumerable<Labelled> models, IEnumerable<string> taken)
    {
        HashSet<string> names = [.. taken];
        terms = models
            .SelectMany(model => model.Labels())
            .Where(each => !names.Contains(each.Label) && !Term.Named(each.Label).IsStatistic)
            .Distinct()
            .ToLookup(each => each.Label, each => each.Term);
    }

    public static Labels None { get; } = new([], []);

    /// <summary>Empty for a name that is no label.</summary>
    public IEnumerable<Term> this[string label] => terms[label];

    /// <summary>Those of every cell's model. A faulty model has none, and is reported when it is built.</summary>
    public static Labels Of(Grid grid, IEnumerable<string> groups)
    {
        Labelled[] models =
        [
            .. from model in grid
                .Cells.SelectMany(ModelsOf)
                .DistinctBy(model => (model.Name, model.Text.Text, string.Join(',', model.Groups)))
            let syntax = new Faults().Try(() => ModelParser.Parse(model.Text.Source))
            where syntax is not null
            select new Labelled(model.Name, syntax, model.Groups),
        ];
        IEnumerable<string> defined = models.SelectMany(model => model.Syntax.Definitions).Select(each => each.Name);
        IEnumerable<string> ofOwnMethods = grid
            .Cells.SelectMany(cell => cell.Methods)
            .SelectMany(method => method.Options["terms"]?.Items ?? [])
            .Select(term => term.Canonical);
        return new Labels(models, [.. groups, .. defined, .. ofOwnMethods]);
    }

    public static Labels Of(Analysis analysis, IEnumerable<string> taken) =>
        new(
            analysis.Models.Select(
                (table, i) => new Labelled(analysis.Named?.Models[i].Name, table.Syntax, table.Grouping?.Names ?? [])
            ),
            taken
        );

    /// <summary>A list of patterns, with each label replaced by its terms.</summary>
    public Node Resolve(Node patterns) => new ListNode([.. patterns.Items.SelectMany(TermsOf)], patterns.Place);

    private static IEnumerable<(string? Name, ScalarNode Text, string[] Groups)> ModelsOf(Cell cell)
    {
        string[] GroupsOf(Node population) => [.. PopulationGroups.Of(population).Select(group => group.Name)];
        bool isGrouped = cell.Recipe["group"]?.Items.Count > 0 && cell.Recipe["population"] is not null;
        string[] groups = (isGrouped ? new Faults().Try(() => GroupsOf(cell.Recipe["population"]!)) : null) ?? [];
        Node? shared = cell.Recipe["model"];
        IEnumerable<(string? Name, Node? Text)> models = (cell.Recipe["models"] as MapNode)?.Values.Select(entry =>
            ((string?)entry.Key, MapNode.FromShorthand(entry.Value, "model")["model"] ?? shared)
        )
            ?? [(null, shared)];
        return models
            .Where(model => model.Text is ScalarNode)
            .Select(model => (model.Name, (ScalarNode)model.Text!, groups));
    }

    private IEnumerable<Node> TermsOf(Node pattern) =>
        terms[pattern.Text].Select(Node (term) => new ScalarNode(term.Text, pattern.Place)).DefaultIfEmpty(pattern);

    /// <summary>A model, with its name if it is one of several, and the groups that it is fitted in.</summary>
    private sealed record Labelled(string? Name, ModelSyntax Syntax, IReadOnlyList<string> Groups)
    {
        /// <summary>Among several models, a label stands for its terms in all of them, and <c>name::label</c> in one.</summary>
        public IEnumerable<(string Label, Term Term)> Labels() =>
            from own in Syntax.Parameters.SelectMany(InGroups)
            where own.Label is not null
            from label in Name is null ? [own.Label!] : (string[])[own.Label!, Name + Term.OfModel + own.Label]
            select (label, Name is null ? own.Term : own.Term.In(Name));

        private IEnumerable<(string? Label, Term Term)> InGroups(Parameter p) =>
            Groups.Count == 0
                ? [(p.Label, p.Term)]
                : Groups.Select(
                    (name, group) => (p.ByGroup?.ElementAtOrDefault(group)?.Label ?? p.Label, p.Term.At(name))
                );
    }
}
