using Sim.Estimators.Analyses;
using Sim.Generators.Populations;
using Sim.Models.Input;
using Sim.Models.Sem;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>Reads the keys of a cell that give its models, and how they are fitted in groups.</summary>
internal sealed class ModelsReader(Section section, IPopulation population)
{
    /// <summary>The keys that a named model can have for itself.</summary>
    private static readonly Key[] OwnKeys =
    [
        .. StudyKeys.Analysis.Where(key => key.Name is "model" or "group_equal" or "group_partial"),
    ];

    /// <summary>The first model, and all of them if they have names.</summary>
    public (ParameterTable? First, NamedModels? Named) Read()
    {
        if (section["models"] is not Node models)
        {
            if (section["compare"] is Node pairs)
            {
                throw pairs.Place.Fault("'compare' needs 'models': two or more, each under its name.");
            }
            return (section["model"] is null ? null : TableOf(section), null);
        }
        if (
            models.Entries.Count == 0
            || (section["model"] is not null && models.Entries.All(entry => OwnOf(entry)["model"] is not null))
        )
        {
            throw models.Place.Fault("give either 'model', or 'models' with at least one named model.");
        }
        var named = new NamedModels(
            [.. models.Entries.Select(entry => (entry.Key, TableOf(OwnOf(entry)), entry.Place))],
            section.List("compare").Select(pair => (pair.Text, pair.Place))
        );
        return (named.Models[0].Table, named);
    }

    /// <summary>The groups that the analysis tells apart; null if it takes all cases together.</summary>
    public IReadOnlyList<string>? Groups()
    {
        if (section["group"] is not Node { Items.Count: > 0 } column)
        {
            return null;
        }
        if (population is not GroupedPopulation grouped)
        {
            throw column.Place.Fault("'group' needs a population with 'groups'.");
        }
        column.OneOf([grouped.Variables[^1]]);
        return grouped.Groups.Names;
    }

    /// <summary>All that an analysis takes from its population: the variables, the groups and any categories.</summary>
    public static string KeyOf(Section section, IPopulation population)
    {
        var grouped = population as GroupedPopulation;
        IEnumerable<(int, int)?> categories =
            from part in section["ordered"] is null ? [] : grouped?.Parts ?? [population]
            from variable in Enumerable.Range(0, part.Variables.Count)
            select part.CategoriesOf(variable);
        return $"{string.Join(',', population.Variables)}|{string.Join(',', grouped?.Groups.Names ?? [])}|{string.Join(',', categories)}";
    }

    /// <summary>Each with all the categories that the population can give, whether or not a sample has them.</summary>
    public Dictionary<string, double[]> Ordered()
    {
        if (section["ordered"] is not Node { Items.Count: > 0 } ordered)
        {
            return [];
        }
        IReadOnlyList<IPopulation> parts = (population as GroupedPopulation)?.Parts ?? [population];
        IReadOnlyList<string> names = parts[0].Variables;
        double[] Of(int variable) =>
            parts.Select(part => part.CategoriesOf(variable)).Distinct().ToArray() is [(int lowest, int highest)]
                ? [.. Enumerable.Range(lowest, highest - lowest + 1).Select(category => (double)category)]
                : throw ordered.Place.Fault(
                    $"'{names[variable]}' cannot be ordered without categories, the same in all groups. Give it 'thresholds'."
                );
        return ordered
            .PositionsIn(names)
            .Distinct()
            .ToDictionary(j => names[j], j => OrderedVariables.Checked(names[j], Of(j), ordered.Place));
    }

    private static Section OwnOf(Entry named) =>
        new(MapNode.FromShorthand(named.Value, "model"), OwnKeys, $"the model '{named.Key}'");

    /// <summary>What a named model does not say, the study does.</summary>
    private ParameterTable TableOf(Section own)
    {
        var defaults = new ModelDefaults(section.Choice<Convention>("defaults"), section.Flag("std_lv"));
        ParameterTable table = ParameterTable.Parse(
            (own["model"] ?? section["model"] ?? own.Required("model")).Source,
            defaults
        );
        table = OrderedVariables.In(table, Ordered());
        (string Text, Place Place)[] Given(string key) =>
            [.. ((own[key] ?? section[key])?.Items ?? []).Select(item => (item.Text, item.Place))];
        if (Groups() is IReadOnlyList<string> names)
        {
            return table with { Grouping = new Grouping(table, names, Given("group_equal"), Given("group_partial")) };
        }
        return (Given("group_equal"), Given("group_partial")) is ([], [])
            ? table
            : throw own.Place.Fault(
                "'group_equal' and 'group_partial' need 'group'. Name the population's group variable there."
            );
    }
}
