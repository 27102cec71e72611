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
        Description = "A population, mechanism or method whose keys to show, or one of the lists, such as methods.",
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

    /// <summary>By the word that asks for it.</summary>
    private static OrderedDictionary<string, Table> Listings(ConditionBuilder builder) =>
        new()
        {
            ["studies"] = Listing("Studies", BuiltIn.Studies.Select(study => (study, TitleOf(study)))),
            ["populations"] = Listing("Populations", PopulationKinds.All),
            ["distributions"] = Listing("Distributions", DistributionKinds.All),
            ["mechanisms"] = Listing("Mechanisms", MechanismKinds.All),
            ["methods"] = Listing("Methods", builder.Methods),
            ["measures"] = Listing("Measures", MeasureList.All),
        };

    private static Table[] TablesFor(string? id, ConditionBuilder builder)
    {
        OrderedDictionary<string, Table> listings = Listings(builder);
        if (id is null)
        {
            const string Note = "'sim list KIND' shows the keys of a population, mechanism or method.";
            Table[] all = [.. listings.Values];
            return [.. all[..^1], all[^1] with { Notes = [Note] }];
        }
        if (listings.TryGetValue(id, out Table? listing))
        {
            return [listing];
        }
        Kind[] kinds = [.. PopulationKinds.All, .. DistributionKinds.All, .. MechanismKinds.All, .. builder.Methods];
        if (kinds.FirstOrDefault(kind => kind.Id == id) is Kind found)
        {
            return [KeysOf(found)];
        }
        if (MeasureList.Ids.Contains(id))
        {
            return [Listing("Measures", MeasureList.All.Where(measure => measure.Id == id))];
        }
        if (BuiltIn.Studies.Contains(id))
        {
            return [Listing("Studies", [(id, TitleOf(id))])];
        }
        string advice = Spelling.Advice(id, [.. listings.Keys, .. kinds.Select(kind => kind.Id), .. MeasureList.Ids]);
        throw new Place("sim list").Fault(
            $"there is no kind '{id}'. {advice} The lists are {string.Join(", ", listings.Keys)}."
        );
    }

    private static string TitleOf(string study) => StudySource.Load(study).Tree["title"]?.Text ?? "";

    private static Table Listing(string heading, IEnumerable<Kind> kinds) =>
        Listing(heading, kinds.Select(kind => (kind.Id, kind.Help)));

    private static Table Listing(string heading, IEnumerable<(string Id, string Help)> entries) =>
        Table.Plain([heading], [""], entries.Select(entry => new Row([entry.Id], [entry.Help])));

    private static Table KeysOf(Kind kind) =>
        Listing("Keys", kind.Keys.SelectMany(key => Described(key, ""))) with
        {
            Title = $"{kind.Id}: {kind.Help}",
        };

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
        Table[] tables = TablesFor(id, builder);
        TableFormats.Write(tables, "text", terminal.Output);
        return ExitStatus.Done;
    }
}
