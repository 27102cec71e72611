using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Models;
using Sim.Models.Data;
using Sim.Models.Files;
using Sim.Models.Input;
using Sim.Models.Sem;

namespace Sim.Cli.Commands;

/// <summary>The options that divide a user's data into groups, and say what is equal across them.</summary>
internal sealed class GroupOptions
{
    private readonly Option<string?> group = Options.Text(
        "--group",
        "NAME",
        "A column of text or numbers. Models are fitted, and values imputed, in each of its groups."
    );

    private readonly Option<string[]> equal = Options.Repeated(
        "--group-equal",
        "CLASSES",
        $"What is equal across groups: any of {string.Join(", ", Grouping.Classes)}. For one of several models, write MODEL:CLASSES."
    );

    private readonly Option<string[]> partial = Options.Repeated(
        "--group-partial",
        "TERMS",
        "Parameters that are exempt from that, as in F=~x2,x3~1. For one of several models, write MODEL:TERMS."
    );

    public Option Column => group;

    /// <summary>Those that matter only when a model is fitted.</summary>
    public System.CommandLine.Symbol[] OfFitting => [equal, partial];

    public string? ColumnName(ParseResult parsed) => parsed.GetValue(group) is string name ? Names.Plain(name) : null;

    public CaseGroups? Read(ParseResult parsed, DataFile file, Action<string> warn)
    {
        if (ColumnName(parsed) is string column)
        {
            return GroupColumn.Read(file, column, new Place(group.Name), warn);
        }
        return parsed.List(equal) is null && parsed.List(partial) is null
            ? null
            : throw new InputException($"{equal.Name} and {partial.Name} need groups. Give {group.Name}.");
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="models">Each with its name, if it has one.</param>
    /// <param name="groups">Those of the data.</param>
    public (string? Name, ParameterTable Table)[] InGroups(
        ParseResult parsed,
        (string? Name, ParameterTable Table)[] models,
        CaseGroups groups
    )
    {
        IEnumerable<(string, Place)> Given(Option<string[]> option, string? model) =>
            from value in parsed.GetValue(option) ?? []
            let parts = value.Split(':', 2)
            let isOfOne = parts.Length == 2 && models.Any(each => each.Name == parts[0])
            where !isOfOne || parts[0] == model
            from item in (isOfOne ? parts[1] : value).Split(',', StringSplitOptions.TrimEntries)
            select (item, new Place(option.Name));
        return
        [
            .. models.Select(model =>
                (
                    model.Name,
                    model.Table with
                    {
                        Grouping = new Grouping(
                            model.Table,
                            groups.Names,
                            Given(equal, model.Name),
                            Given(partial, model.Name)
                        ),
                    }
                )
            ),
        ];
    }
}
