using Sim.Models.Input;
using Sim.Simulation.Grids;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>Finds the factors, and the values of their bundles, that nothing reads.</summary>
internal sealed class FactorCheck(Study study, Objections objections)
{
    private static readonly string[] KeysOfStreams = ["population", "missingness", "methods"];

    private static readonly string[] KeysOfResults =
    [
        .. StudyKeys.Data.Concat(StudyKeys.Analysis).Select(key => key.Name),
        "methods",
        "true_values",
        OwnOutcomes.Key.Name,
    ];

    public void Run()
    {
        HashSet<string> inResults = PathsFrom(KeysOfResults);
        HashSet<string> effective =
        [
            .. inResults.Select(FactorOf),
            .. FactorsInWhere("missingness"),
            .. FactorsInWhere("methods"),
            .. study.Keys.List(StudyKeys.OwnNumbers).Select(name => name.Text),
            .. (study.Keys["nested"]?.Entries ?? []).SelectMany(entry => FactorsIn(entry.Value)),
        ];
        HashSet<string> read = PathsFrom([.. KeysOfResults, "tables", "figures"]);
        foreach (Factor factor in study.Grid.Factors)
        {
            Entry? entry = study.Keys["factors"]?.Entries.FirstOrDefault(each => each.Key == factor.Name);
            if (entry is not null && !effective.Contains(factor.Name))
            {
                objections.Warn(
                    entry.Place,
                    $"nothing refers to the factor '{factor.Name}', so its levels give the same results. "
                        + $"Write ${factor.Name} where it should act, or remove it."
                );
                continue;
            }
            foreach (Level level in factor.Levels)
            {
                CheckValue(level.Value, factor.Name, read);
            }
        }
        CheckCommonNumbers();
        CheckOwnNumbers();
    }

    private static string FactorOf(string path) => path.Split('.')[0];

    private IEnumerable<string> FactorsIn(Node? where) => new Selection(where, study.Grid.Factors).Factors;

    /// <summary>What the study and its designs write under a key.</summary>
    private IEnumerable<Node> Written(string key)
    {
        IEnumerable<Node> designs = (study.Keys["designs"]?.Entries ?? []).Select(design => design.Value);
        return designs.Prepend(study.Source.Tree).OfType<MapNode>().Select(map => map[key]).OfType<Node>();
    }

    /// <summary>A list of mechanisms can itself be a level's value.</summary>
    private IEnumerable<string> FactorsInWhere(string key) =>
        Written(key)
            .Concat(PathsFrom([key]).SelectMany(ValuesAt))
            .SelectMany(list => list.Items)
            .OfType<MapNode>()
            .SelectMany(item => item["where"]?.Items ?? [])
            .OfType<MapNode>()
            .SelectMany(where => where.Values.Select(clause => clause.Key));

    /// <summary>The references under some keys, and those in the levels that they lead to.</summary>
    private HashSet<string> PathsFrom(string[] keys)
    {
        HashSet<string> reached = [];
        var open = new Queue<Node>(keys.SelectMany(Written));
        while (open.TryDequeue(out Node? node))
        {
            foreach (Node value in References.PathsIn(node).Where(reached.Add).SelectMany(ValuesAt))
            {
                open.Enqueue(value);
            }
        }
        return reached;
    }

    private IEnumerable<Node> ValuesAt(string path)
    {
        string[] steps = path.Split('.');
        return study
            .Grid.Factors.Where(factor => factor.Name == steps[0])
            .SelectMany(factor => factor.Levels)
            .Select(level => steps[1..].Aggregate((Node?)level.Value, (node, step) => (node as MapNode)?[step]))
            .OfType<Node>();
    }

    private void CheckValue(Node value, string path, HashSet<string> read)
    {
        if (read.Contains(path) || value is not MapNode bundle)
        {
            return;
        }
        foreach (Entry entry in bundle.Values)
        {
            string inner = $"{path}.{entry.Key}";
            if (read.Any(each => each == inner || each.StartsWith(inner + ".", StringComparison.Ordinal)))
            {
                CheckValue(entry.Value, inner, read);
                continue;
            }
            string message =
                $"nothing reads the value '{entry.Key}' of '{path}'. Write ${inner} where it should act, or remove it.";
            objections.Warn(FirstPlaceOf(inner) ?? entry.Place, message);
        }
    }

    /// <summary>Every level repeats a bundle's keys, and one warning serves them all.</summary>
    private Place? FirstPlaceOf(string path) => ValuesAt(path).FirstOrDefault()?.Place;

    private void CheckOwnNumbers()
    {
        HashSet<string> inPopulation = [.. PathsFrom(["population"]).Select(FactorOf)];
        foreach (Node name in study.Keys.List(StudyKeys.OwnNumbers).Where(name => inPopulation.Contains(name.Text)))
        {
            objections.Warn(
                name.Place,
                $"the population refers to '{name.Text}', so its levels have their own data anyway. Remove it from '{StudyKeys.OwnNumbers}'."
            );
        }
    }

    private void CheckCommonNumbers()
    {
        HashSet<string> inStreams = [.. PathsFrom(KeysOfStreams).Select(FactorOf), .. FactorsInWhere("missingness")];
        foreach (Node name in study.Keys.List(StudyKeys.CommonNumbers))
        {
            if (name.Text != Factor.Design && !inStreams.Contains(name.Text))
            {
                objections.Warn(
                    name.Place,
                    $"the levels of '{name.Text}' share their random numbers anyway, since no population, mechanism "
                        + "or method refers to it. Remove it from 'common_random_numbers'."
                );
            }
        }
    }
}
