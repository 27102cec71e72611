using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Estimators.Analyses;
using Sim.Models;
using Sim.Models.Files;
using Sim.Models.Input;
using Sim.Models.Sem;

namespace Sim.Cli.Commands;

/// <summary>The options that give a user's models.</summary>
internal sealed class ModelOptions
{
    private readonly Option<string[]> models = Options.Repeated(
        "--model",
        "FILE",
        "A model in lavaan syntax. Repeat it for several, as NAME=FILE or named after their files."
    );

    private readonly Option<string?> defaults = Options
        .Text(
            "--defaults",
            "NAME",
            "The function of lavaan whose defaults complete the model: sem, cfa, growth or lavaan."
        )
        .AcceptOnlyFromAmong("sem", "cfa", "growth", "lavaan");

    private readonly Option<bool> stdLv = Options.Flag(
        "--std-lv",
        "Fix each factor's variance to 1, not its first loading."
    );

    private readonly Option<string[]> compare = Options.Repeated(
        "--compare",
        "A-B",
        "Test two named models against each other, where one is nested in the other."
    );

    public Option Models => models;

    public System.CommandLine.Symbol[] OfDefaults => [defaults, stdLv];

    /// <summary>Those that matter only when a model is fitted.</summary>
    public System.CommandLine.Symbol[] OfFitting => [.. OfDefaults, compare];

    public bool HasDefaults(ParseResult parsed) => parsed.GetValue(defaults) is not null;

    public IEnumerable<string> Paths(ParseResult parsed) => Given(parsed).Select(each => each.Path);

    /// <summary>Each has a name unless it is the only one and was given none.</summary>
    public (string? Name, ParameterTable Table)[] Read(ParseResult parsed, Action<string> warn)
    {
        (string? Name, string Path)[] given = Given(parsed);
        if (given.Length < 2 && parsed.List(compare) is not null)
        {
            throw new Place(compare.Name).Fault("it needs two models. Give each as --model NAME=FILE.");
        }
        if (given.Length == 0 && (HasDefaults(parsed) || parsed.GetValue(stdLv)))
        {
            throw new InputException($"{defaults.Name} and {stdLv.Name} need a model. Give --model.");
        }
        var chosen = new ModelDefaults(
            Enum.Parse<Convention>(parsed.GetValue(defaults) ?? "sem", ignoreCase: true),
            parsed.GetValue(stdLv)
        );
        string? NameOf(string path) => given.Length > 1 ? Path.GetFileNameWithoutExtension(path) : null;
        return
        [
            .. given.Select(each =>
                (each.Name ?? NameOf(each.Path), ParameterTable.Parse(TextFile.ReadSyntax(each.Path, warn), chosen))
            ),
        ];
    }

    /// <summary>Null unless the models have names.</summary>
    public NamedModels? Named(ParseResult parsed, (string? Name, ParameterTable Table)[] tables) =>
        tables is [] or [(null, _)]
            ? null
            : new NamedModels(
                [.. tables.Select(each => (each.Name!, each.Table, new Place(models.Name)))],
                (parsed.List(compare) ?? []).Select(pair => (pair, new Place(compare.Name)))
            );

    /// <summary>A file may have an equals sign in its own name.</summary>
    private static (string? Name, string Path) Split(string text) =>
        !File.Exists(text) && text.Split('=', 2) is [string name, string path] && NamedModels.IsName(name)
            ? (name, path)
            : (null, text);

    private (string? Name, string Path)[] Given(ParseResult parsed) =>
        [.. (parsed.GetValue(models) ?? []).Select(Split)];
}
