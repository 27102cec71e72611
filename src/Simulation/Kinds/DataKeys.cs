using Sim.Generators.Populations;
using Sim.Models;
using Sim.Models.Input;
using Sim.Numerics;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>
/// The population that resamples a user's data. The study holds the rows as text, so that a run keeps them.
/// </summary>
internal static class DataKeys
{
    public const string Id = "data";
    public const string File = "file";
    public const string Rows = "rows";
    public const string Variables = "variables";
    public const string Missing = "missing";

    private const string NoValue = "NA";
    private const int FewestRows = 2;

    public static IReadOnlyList<Key> All { get; } =
    [
        new(File, "A data file beside the study, in any format that 'sim fit' reads. The run keeps its values."),
        new(Variables, "The columns to use. Default: all that hold numbers."),
        new(Missing, "Values that mean missing in the file, such as -99."),
        new("incomplete", "What to do about rows with a missing value.") { Choices = ["refuse", "drop"] },
        new(Rows, "In place of a file: a line of names, then a line of numbers for each case."),
    ];

    public static string TextOf(DataSet data)
    {
        string LineOf(int row) =>
            string.Join(
                ' ',
                data.Values.Row(row).ToArray().Select(value => double.IsNaN(value) ? NoValue : Numbers.Exact(value))
            );
        string names = string.Join(' ', data.Names.Select(name => $"`{name}`"));
        return string.Join('\n', [names, .. Enumerable.Range(0, data.Rows).Select(LineOf)]);
    }

    public static ResampledPopulation Build(Section options)
    {
        Node text = options[Rows]
            ?? throw options.Place.Fault(
                $"the population '{Id}' needs a '{File}', written beside its 'kind' and with no reference in it."
            );
        string[] lines = text.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        string[] columns = new ScalarNode(lines.FirstOrDefault(""), text.Place)
        {
            Name = $"the first line of '{Rows}'",
        }.VariableNames();
        int[] chosen = options[Variables]?.PositionsIn(columns) ?? [.. Enumerable.Range(0, columns.Length)];
        double[][] all =
        [
            .. lines.Skip(1).Select((line, row) => ValuesOf(line, columns.Length, text.Place.Down(row + 1))),
        ];
        double[][] complete = Array.FindAll(all, row => chosen.All(column => !double.IsNaN(row[column])));
        if (complete.Length < all.Length && options.Choice("incomplete") == "refuse")
        {
            throw options.Place.Fault(
                $"{all.Length - complete.Length} of the {all.Length} rows have missing values, and a population must be complete. "
                    + "Write 'incomplete: drop', or let 'sim new --data' impute them."
            );
        }

        if (complete.Length < FewestRows)
        {
            throw options.Place.Fault($"the data need at least {FewestRows} complete rows. Name fewer '{Variables}'.");
        }

        var rows = new Matrix(complete.Length, chosen.Length);
        foreach ((int i, double[] row) in complete.Index())
        {
            Array.ConvertAll(chosen, column => row[column]).CopyTo(rows.Row(i));
        }

        return new ResampledPopulation([.. chosen.Select(column => columns[column])], rows);
    }

    private static double[] ValuesOf(string line, int count, Place place)
    {
        string[] cells = line.Split([' ', ',', '\t'], StringSplitOptions.RemoveEmptyEntries);
        double ValueOf(string cell) =>
            Numbers.TryParse(cell, out double value) ? value
            : cell == NoValue ? double.NaN
            : throw place.Fault($"'{cell}' in '{Rows}' is not a number. Correct it, or write {NoValue}.");
        return cells.Length == count
            ? Array.ConvertAll(cells, ValueOf)
            : throw place.Fault(
                $"this line of '{Rows}' has {cells.Length} values, but there are {count} names. Add or remove some."
            );
    }
}
