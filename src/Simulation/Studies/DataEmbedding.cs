using Sim.Models;
using Sim.Models.Files;
using Sim.Models.Input;
using Sim.Simulation.Grids;
using Sim.Simulation.Kinds;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Studies;

/// <summary>Reads the data files that a study's populations name into the study itself.</summary>
/// <param name="folder">The study's folder.</param>
/// <param name="warn">Hears what is doubtful in a file.</param>
internal sealed class DataEmbedding(string folder, Action<string> warn)
{
    private const string Population = "population";

    /// <summary>A population can stand in the study, in a design or in a factor's level.</summary>
    public MapNode In(MapNode study) =>
        study with
        {
            Values =
            [
                .. study.Values.Select(entry => entry.Key is Population or "designs" or "factors" ? In(entry) : entry),
            ],
        };

    private Entry In(Entry entry)
    {
        if (entry.Value is not MapNode map)
        {
            return entry;
        }

        // A study that extends another need not repeat the kind.
        bool isOfData = map["kind"] is Node kind ? kind.Canonical == DataKeys.Id : entry.Key == Population;
        return entry with { Value = isOfData ? WithGroups(map) : map with { Values = [.. map.Values.Select(In)] } };
    }

    private MapNode WithGroups(MapNode population)
    {
        if (population[PopulationGroups.Groups.Name] is ListNode groups)
        {
            Node[] each = [.. groups.Values.Select(group => group is MapNode own ? WithRows(own, population) : group)];
            population = population.With(PopulationGroups.Groups.Name, groups with { Values = each });
        }

        return WithRows(population, population);
    }

    private MapNode WithRows(MapNode own, MapNode shared)
    {
        if (own[DataKeys.File] is not Node name)
        {
            return own;
        }

        string path = Path.Combine(folder, name.Text);
        if (own[DataKeys.Rows] is not null || !File.Exists(path))
        {
            throw name.Place.Fault(
                own[DataKeys.Rows] is null
                    ? $"there is no file '{path}'. Give its path from the study's folder, with no reference in it."
                    : $"'{DataKeys.File}' and '{DataKeys.Rows}' both give the data. Remove one."
            );
        }

        Node? named = own[DataKeys.Variables] ?? shared[DataKeys.Variables];
        string[] expected = named is null || References.PathsIn(named).Any() ? [] : named.VariableNames();
        string[]? codes = (own[DataKeys.Missing] ?? shared[DataKeys.Missing])
            ?.Items.Select(code => code.Text)
            .ToArray();
        var file = new DataFile(path, expected, new DataFileOptions(null, codes, null, null), warn);
        Array.ForEach(expected, variable => file.ColumnOf(variable, named!.Place));
        DataSet data = file.Read(expected.Length > 0 ? expected : [.. file.NumericNames()]);
        if ((long)data.Rows * data.Names.Count > Limits.PopulationValues)
        {
            throw name.Place.Fault(
                $"the data have more values than the limit of {Limits.PopulationValues} for a population. Name fewer '{DataKeys.Variables}'."
            );
        }

        return own.With(DataKeys.Rows, new ScalarNode(DataKeys.TextOf(data).Replace("$", "$$"), name.Place));
    }
}
