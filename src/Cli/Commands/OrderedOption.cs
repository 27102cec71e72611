using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Models;
using Sim.Models.Files;
using Sim.Models.Input;
using Sim.Models.Sem;

namespace Sim.Cli.Commands;

/// <summary>The option that declares a user's variables ordered. Their categories are the values that occur.</summary>
internal sealed class OrderedOption
{
    private readonly Option<string[]> ordered = Options.Repeated(
        "--ordered",
        "NAMES",
        "Ordered variables, as in x1..x8, for wlsmv, ulsmv, wls and mi."
    );

    public Option Option => ordered;

    public Place Place => new(ordered.Name);

    public Dictionary<string, double[]> Read(ParseResult parsed, DataFile file)
    {
        string[] names = [.. DataOptions.NamesOf(parsed, ordered).Distinct()];
        if (names.Length == 0)
        {
            return [];
        }
        Array.ForEach(names, name => file.ColumnOf(name, Place));
        DataSet data = file.Values(names);
        double[] CategoriesOf(string name) => [.. data.Column(name).Where(double.IsFinite).Distinct().Order()];
        return names.ToDictionary(name => name, name => OrderedVariables.Checked(name, CategoriesOf(name), Place));
    }
}
