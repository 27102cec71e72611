using Sim.Estimators.Analyses;
using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Grids;

/// <summary>The labels of parameters, which stand for their terms wherever a study names terms.</summary>
internal sealed class Labels
{
    private readonly ILookup<string, Term> terms;

    /// <param name="models">Each model's parameters, and its name if it is one of several.</param>
    /// <param name="taken">The names of terms and groups. They win over a label.</param>
    private Labels(IEnumerable<(string? Name, ModelSyntax Syntax)> models, IEnumerable<string> taken)
    {
        HashSet<string> names = [.. taken];
        terms = models
            .SelectMany(model => model.Syntax.Parameters.SelectMany(parameter => NamesOf(parameter, model.Name)))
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
        (string? Name, ModelSyntax Syntax)[] models =
        [
            .. from model in grid.Cells.SelectMany(ModelsOf).DistinctBy(model => (model.Name, model.Text.Text))
            let syntax = new Faults().Try(() => ModelParser.Parse(model.Text.Source))
            where syntax is not null
            select (model.Name, syntax),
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
            analysis.Named?.Models.Select(model => ((string?)model.Name, model.Table.Syntax))
                ?? analysis.Models.Select(model => ((string?)null, model.Syntax)),
            taken
        );

    /// <summary>A list of patterns, with each label replaced by its terms.</summary>
    public Node Resolve(Node patterns) => new ListNode([.. patterns.Items.SelectMany(TermsOf)], patterns.Place);

    private static IEnumerable<(string? Name, ScalarNode Text)> ModelsOf(Cell cell)
    {
        if (cell.Recipe["model"] is ScalarNode only)
        {
            yield return (null, only);
        }
        foreach (Entry entry in (cell.Recipe["models"] as MapNode)?.Values ?? [])
        {
            if (entry.Value is ScalarNode { IsNull: false } text)
            {
                yield return (entry.Key, text);
            }
        }
    }

    /// <summary>Among several models, a label stands for its terms in all of them, and <c>name::label</c> in one.</summary>
    private static (string Label, Term Term)[] NamesOf(Parameter parameter, string? model) =>
        (parameter.Label, model) switch
        {
            (null, _) => [],
            (string label, null) => [(label, parameter.Term)],
            (string label, string name) =>
            [
                (label, parameter.Term.In(name)),
                (name + Term.OfModel + label, parameter.Term.In(name)),
            ],
        };

    private IEnumerable<Node> TermsOf(Node pattern) =>
        terms[pattern.Text].Select(Node (term) => new ScalarNode(term.Text, pattern.Place)).DefaultIfEmpty(pattern);
}
