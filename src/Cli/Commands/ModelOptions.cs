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

    /// <summary>Those that matter only when a model is fitted.</summary>
    public System.CommandLine.Symbol[] OfFitting => [defaults, stdLv, compare];

    public bool HasDefaults(ParseResult parsed) => parsed.GetValue(defaults) is not null;

    public IEnumerable<string> Paths(ParseResult parsed) => Given(parsed).Select(each => each.Path);

    /// <summary>The first model, and all of them if they have names.</summary>
    public (ParameterTable? First, NamedModels? Named) Read(ParseResult parsed, Action<string> warn)
    {
        (string? Name, string Path)[] given = Given(parsed);
        string[] pairs = parsed.List(compare) ?? [];
        if (given.Length < 2 && pairs.Length > 0)
        {
            throw new Place(compare.Name).Fault("it needs two models. Give each as --model NAME=FILE.");
        }
        if (given.Length == 0)
        {
            return HasDefaults(parsed) || parsed.GetValue(stdLv)
                ? throw new InputException($"{defaults.Name} and {stdLv.Name} need a model. Give --model.")
                : (null, null);
        }

        var chosen = new ModelDefaults(
            Enum.Parse<Convention>(parsed.GetValue(defaults) ?? "sem", true),
            parsed.GetValue(stdLv)
        );
        ParameterTable TableOf(string path) => ParameterTable.Parse(TextFile.ReadSyntax(path, warn), chosen);
        if (given is [(null, string only)])
        {
            return (TableOf(only), null);
        }
        var place = new Place(models.Name);
        var named = new NamedModels(
            [
                .. given.Select(each =>
                    (each.Name ?? Path.GetFileNameWithoutExtension(each.Path), TableOf(each.Path), place)
                ),
            ],
            pairs.Select(pair => (pair, new Place(compare.Name)))
        );
        return (named.Models[0].Table, named);
    }

    /// <summary>A file may have an equals sign in its own name.</summary>
    private static (string? Name, string Path) Split(string text) =>
        !File.Exists(text) && text.Split('=', 2) is [string name, string path] && NamedModels.IsName(name)
            ? (name, path)
            : (null, text);

    private (string? Name, string Path)[] Given(ParseResult parsed) =>
        [.. (parsed.GetValue(models) ?? []).Select(Split)];
}
