using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Models.Input;
using Sim.Reports.Formats;
using Sim.Simulation.Conditions;
using Sim.Simulation.Kinds;
using Sim.Simulation.Measures;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Cli.Commands;

/// <summary><c>sim list</c>.</summary>
internal sealed class ListCommand(Terminal terminal)
{
    private readonly Argument<string?> name = new("KIND")
    {
        Description = "A population, mechanism or method whose keys to show.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public Command Create() =>
        Options.Command(
            "list",
            "Lists the built-in studies, populations, mechanisms, methods and measures.",
            "mi-pmm",
            Execute,
            [name]
        );

    private static Table[] Overview(ConditionBuilder builder)
    {
        const string note = "'sim list KIND' shows the keys of a population, mechanism or method.";
        return
        [
            Listing("Studies", BuiltIn.Studies.Select(study => (study, TitleOf(study)))),
            Listing("Populations", PopulationKinds.All),
            Listing("Mechanisms", MechanismKinds.All),
            Listing("Methods", builder.Methods),
            Listing("Measures", MeasureList.All) with
            {
                Notes = [note],
            },
        ];
    }

    private static string TitleOf(string study) => StudySource.Load(study).Tree["title"]?.Text ?? "";

    private static Table Listing(string heading, IEnumerable<Kind> kinds) =>
        Listing(heading, kinds.Select(kind => (kind.Id, kind.Help)));

    private static Table Listing(string heading, IEnumerable<(string Id, string Help)> entries) =>
        Table.Plain([heading], [""], entries.Select(entry => new Row([entry.Id], [entry.Help])));

    private static Table KeysOf(string id, ConditionBuilder builder)
    {
        Kind[] kinds = [.. PopulationKinds.All, .. MechanismKinds.All, .. builder.Methods];
        string[] ids = [.. kinds.Select(each => each.Id)];
        Kind kind = kinds[Names.Find(ids, id, new Place("sim list"), "kind")];
        return Listing("Keys", kind.Keys.SelectMany(key => Described(key, ""))) with
        {
            Title = $"{kind.Id}: {kind.Help}",
        };
    }

    /// <summary>A key, and then the keys inside it.</summary>
    private static IEnumerable<(string Id, string Help)> Described(Key key, string prefix)
    {
        string path = prefix + key.Name;
        string choices = key.Choices is null
            ? ""
            : $" One of {string.Join(", ", key.Choices)}; default: {key.Choices[0]}.";
        IEnumerable<Key> innerKeys = key.Keys ?? [];
        return [(path, key.Help + choices), .. innerKeys.SelectMany(inner => Described(inner, path + "."))];
    }

    private int Execute(ParseResult parsed)
    {
        using var builder = new ConditionBuilder();
        string? id = parsed.GetValue(name);
        Table[] tables = id is null ? Overview(builder) : [KeysOf(id, builder)];
        TableFormats.Write(tables, "text", terminal.Output);
        return ExitStatus.Done;
    }
}
