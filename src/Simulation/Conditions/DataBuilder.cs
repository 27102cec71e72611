using Sim.Generators.Missingness;
using Sim.Generators.Populations;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Simulation.Grids;
using Sim.Simulation.Kinds;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>Builds the population and the missingness of a cell, group by group.</summary>
internal sealed class DataBuilder(BuiltParts parts, Faults faults)
{
    private const int FewestCases = 2;

    public static (Kind<(int, int), IPopulation>, Section) OpenPopulation(Node node) =>
        Kind.Open(node, PopulationKinds.All, "population", PopulationKinds.Shared);

    public static (Kind<IPopulation, IMechanism>, Section) OpenMechanism(Node node) =>
        Kind.Open(node, MechanismKinds.All, "mechanism", Selection.Where, PopulationGroups.OfMechanism);

    public DataStages Of(MapNode recipe)
    {
        Node mechanisms = recipe["missingness"]!;
        (string Name, MapNode Population)[] groups = PopulationGroups.Of(recipe["population"]!);
        if (groups.Length == 0)
        {
            foreach (
                Node confined in mechanisms
                    .Items.OfType<MapNode>()
                    .Select(each => each[PopulationGroups.OfMechanism.Name])
                    .OfType<Node>()
            )
            {
                faults.Add(confined.Place.Fault("a mechanism's 'group' needs a population with 'groups'."));
            }
            return OfOneGroup(recipe, (0, 1));
        }

        string[] names = [.. groups.Select(group => group.Name)];
        MapNode RecipeOf(int group) =>
            recipe
                .With("population", groups[group].Population)
                .With("missingness", PopulationGroups.MechanismsIn(names[group], mechanisms, names));
        DataStages[] each = [.. names.Select((_, group) => OfOneGroup(RecipeOf(group), (group, names.Length)))];
        faults.ThrowIfAny();
        return Joined(recipe, names, each);
    }

    private DataStages Joined(MapNode recipe, string[] names, DataStages[] groups)
    {
        Node node = recipe["population"]!;
        string variable = node[PopulationGroups.Variable.Name]?.Text ?? PopulationGroups.Variable.Default!;
        IPopulation[] populations = [.. groups.Select(group => group.Population)];
        IReadOnlyList<string> variables = populations[0].Variables;
        if (populations.Any(each => !each.Variables.SequenceEqual(variables)) || variables.Contains(variable))
        {
            throw node.Place.Fault(
                $"all groups need the same variables in the same order, none of them called '{variable}'."
            );
        }
        Limits.CheckDataValues(groups.Sum(group => (long)group.Cases) * variables.Count, node.Place);
        var sizes = new CaseGroups(names, [.. groups.Select(group => group.Cases)]);
        GroupedPopulation whole = parts.Once(node.Canonical, () => new GroupedPopulation(populations, sizes, variable));
        return new(
            recipe,
            whole,
            node.Canonical,
            sizes.Sizes.Sum(),
            [.. groups.SelectMany(group => group.Missingness)],
            groups
        );
    }

    private DataStages OfOneGroup(MapNode recipe, (int Group, int Groups) among)
    {
        var mechanisms = recipe["missingness"]!.Items.Select(node => faults.Try(() => OpenMechanism(node))).ToArray();
        Node node = recipe["population"]!;
        string key = $"{among}|{((node as MapNode)?.Without("n") ?? node).Canonical}";
        (IPopulation population, int cases) = BuildPopulation(node, key, among);
        return new DataStages(recipe, population, key, cases, parts.BuildAll(mechanisms, population, key, faults), []);
    }

    /// <summary>Nothing else can be built without a population, so if it fails, the faults so far are thrown.</summary>
    private (IPopulation Population, int Cases) BuildPopulation(Node node, string key, (int, int) among)
    {
        (Kind<(int, int), IPopulation>? kind, Section? options) = faults.Try(() => OpenPopulation(node));
        if (options is null)
        {
            faults.ThrowIfAny();
        }
        IPopulation? population = faults.Try(() => parts.Once(key, () => kind.Build(options!, among)));
        int mostCases = Limits.DataValues / (population?.Variables.Count ?? 1);
        int cases = faults.Try(() => options!.Required("n").Whole(FewestCases, mostCases));
        if (population is null)
        {
            faults.ThrowIfAny();
        }
        return (population!, cases);
    }
}
