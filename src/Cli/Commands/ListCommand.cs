using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Models.Input;
using Sim.Reports.Formats;
using Sim.Reports.Tables;
using Sim.Simulation.Conditions;
using Sim.Simulation.Kinds;
using Sim.Simulation.Measures;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Cli.Commands;

/// <summary><c>sim list</c>.</summary>
internal static class ListCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string?>("KIND")
        {
            Description = "A population, mechanism or method whose keys to show.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        return Options.Command(
            "list",
            "Lists the built-in studies, populations, mechanisms, methods and measures.",
            "mi-pmm",
            parsed =>
            {
                using var conditions = new ConditionBuilder();
                Kind[] kinds = [.. PopulationKinds.All, .. MechanismKinds.All, .. conditions.Methods];
                Table[] tables = parsed.GetValue(name) is string id
                    ? [KeysOf(kinds[Names.Find([.. kinds.Select(kind => kind.Id)], id, new Place("sim list"), "kind")])]
                    :
                    [
                        Listing(
                            "Studies",
                            BuiltIn.Studies.Select(study => (study, StudySource.Load(study).Tree["title"]?.Text ?? ""))
                        ),
                        Listing("Populations", PopulationKinds.All),
                        Listing("Mechanisms", MechanismKinds.All),
                        Listing("Methods", conditions.Methods),
                        Listing("Measures", MeasureList.All) with
                        {
                            Notes = ["'sim list KIND' shows the keys of a population, mechanism or method."],
                        },
                    ];
                TableFormats.Write(tables, "text", terminal.Output);
                return ExitStatus.Done;
            },
            name
        );
    }

    private static Table Listing(string heading, IEnumerable<Kind> kinds) =>
        Listing(heading, kinds.Select(kind => (kind.Id, kind.Help)));

    private static Table Listing(string heading, IEnumerable<(string Id, string Help)> entries) =>
        Table.Plain([heading], [""], entries.Select(entry => new Row([entry.Id], [entry.Help])));

    private static Table KeysOf(Kind kind) =>
        Listing("Keys", kind.Keys.SelectMany(key => Described(key, ""))) with
        {
            Title = $"{kind.Id}: {kind.Help}",
        };

    private static IEnumerable<(string, string)> Described(Key key, string prefix) =>
        [
            (
                prefix + key.Name,
                key.Help
                    + (
                        key.Choices is null
                            ? ""
                            : $" One of {string.Join(", ", key.Choices)}; default: {key.Choices[0]}."
                    )
            ),
            .. (key.Keys ?? []).SelectMany(inner => Described(inner, $"{prefix}{key.Name}.")),
        ];
}
