using Sim.Generators.Missingness;
using Sim.Generators.Populations;
using Sim.Simulation.Kinds;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>What a mechanism that has been built asks for: its items, its rate and what it depends on.</summary>
internal sealed class MechanismProfile
{
    private readonly IPopulation population;

    public MechanismProfile(Node node, IMechanism built, IPopulation population)
    {
        this.population = population;
        (Kind kind, Section options) = DataBuilder.OpenMechanism(node);
        Kind = kind.Id;
        Options = options;
        Rate = node["rate"]?.Items[^1].Number();
        ByFormula = built as IFormulaMechanism;
        Chances = [.. (node["chances"]?.Items ?? []).Select(chance => chance.Number())];
        IEnumerable<Node> lists = node["omit"]?.Items ?? (ByFormula is null ? [options.Required("items")] : []);
        Items = [.. ByFormula?.Items ?? lists.Where(list => list.Items.Count > 0).SelectMany(PositionsOf).Distinct()];
        Given = PositionsOf(node["given"]);
        AtRisk = RowsAtRiskOf();
        Causes = Deletes && Rate != 1 ? [.. (ByFormula?.Causes ?? CausesOf()).Distinct()] : [];
    }

    public string Kind { get; }

    public Section Options { get; }

    /// <summary>Null unless it is written with formulas.</summary>
    public IFormulaMechanism? ByFormula { get; }

    public double? Rate { get; }

    public double[] Chances { get; }

    public int[] Items { get; }

    public int[] Given { get; }

    /// <summary>Null unless it has a cutoff.</summary>
    public RowsAtRisk? AtRisk { get; }

    /// <summary>The given variables on which the chance of deletion does depend.</summary>
    public int[] Causes { get; }

    public bool Deletes => Rate != 0 && (Chances.Length == 0 || Chances.Max() > 0);

    /// <summary>The value of <c>given_as</c>, if it is written.</summary>
    public string? GivenAs => Options.Node[MechanismKinds.GivenAs.Name]?.Text;

    public bool IsGivenObserved => GivenAs is not null && MechanismKinds.IsGivenObserved(Options);

    public bool HasNormalScores =>
        Causes.All(cause => population.HasNormalScore(cause) && !(IsGivenObserved && population.IsReshaped(cause)));

    public int[] PositionsOf(Node? names) => names?.PositionsIn(population.Variables) ?? [];

    private RowsAtRisk? RowsAtRiskOf() =>
        (Kind, Given) switch
        {
            ("cutoff", [int given]) => RowsAtRisk.Share(
                given,
                Options.Choice<Tail>("tail"),
                Rate!.Value / Options.Value("strength").Number()
            ),
            ("block", [int given]) => new(given, Options.Choice<Tail>("tail"), Options.Value("cutoff").Number()),
            _ => null,
        };

    private IEnumerable<int> CausesOf()
    {
        switch (Kind)
        {
            case "logistic":
                string[] names = [.. Given.Select(given => population.Variables[given])];
                double[] slopes = VariableValues.Read(Options, "slopes", names);
                return Given.Where((_, k) => slopes[k] != 0);
            case "quantile":
                return Chances.Distinct().Count() > 1 ? Given : [];
            case "weighted":
                return Options
                    .Children("weights")
                    .Where(rule => rule.Required("weight").Number() != 1)
                    .SelectMany(rule => PositionsOf(rule["given"]));
            default:
                return AtRisk is { Cutoff: > double.NegativeInfinity, NormalShare: < 1 } ? Given : [];
        }
    }
}
