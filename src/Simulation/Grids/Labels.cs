using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Grids;

/// <summary>The labels of parameters, which stand for their terms wherever a study names terms.</summary>
internal sealed class Labels
{
    private readonly ILookup<string, Term> terms;

    /// <param name="parameters">The parameters of a model, or of several.</param>
    /// <param name="taken">The names of terms and groups. They win over a label.</param>
    public Labels(IEnumerable<Parameter> parameters, IEnumerable<string> taken)
    {
        HashSet<string> names = [.. taken];
        terms = parameters
            .Where(p => p.Label is string label && !names.Contains(label) && !Term.Named(label).IsStatistic)
            .DistinctBy(p => (p.Label, p.Term))
            .ToLookup(p => p.Label!, p => p.Term);
    }

    public static Labels None { get; } = new([], []);

    /// <summary>Empty for a name that is no label.</summary>
    public IEnumerable<Term> this[string label] => terms[label];

    /// <summary>Those of every cell's model. A faulty model has none, and is reported when it is built.</summary>
    public static Labels Of(Grid grid, IEnumerable<string> groups)
    {
        ModelSyntax[] models =
        [
            .. grid
                .Cells.Select(cell => cell.Recipe["model"])
                .OfType<ScalarNode>()
                .DistinctBy(model => model.Text)
                .Select(model => new Faults().Try(() => ModelParser.Parse(model.Source)))
                .OfType<ModelSyntax>(),
        ];
        IEnumerable<string> defined = models.SelectMany(model => model.Definitions).Select(each => each.Name);
        IEnumerable<string> ofOwnMethods = grid
            .Cells.SelectMany(cell => cell.Methods)
            .SelectMany(method => method.Options["terms"]?.Items ?? [])
            .Select(term => term.Canonical);
        return new Labels(models.SelectMany(model => model.Parameters), [.. groups, .. defined, .. ofOwnMethods]);
    }

    /// <summary>A list of patterns, with each label replaced by its terms.</summary>
    public Node Resolve(Node patterns) => new ListNode([.. patterns.Items.SelectMany(TermsOf)], patterns.Place);

    private IEnumerable<Node> TermsOf(Node pattern) =>
        terms[pattern.Text].Select(Node (term) => new ScalarNode(term.Text, pattern.Place)).DefaultIfEmpty(pattern);
}
