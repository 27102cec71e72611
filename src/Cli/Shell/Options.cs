using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;
using Sim.Models.Input;
using Sim.Simulation.Grids;
using Sim.Simulation.Yaml;

namespace Sim.Cli.Shell;

/// <summary>The arguments and options that several commands share.</summary>
internal static class Options
{
    private const int MostWorkers = 4096;

    public static Command Command(
        string name,
        string summary,
        string example,
        Func<ParseResult, int> action,
        System.CommandLine.Symbol[] symbols
    )
    {
        var command = new Command(name, $"{summary}\nExample: sim {name} {example}".TrimEnd());
        foreach (Argument argument in symbols.OfType<Argument>())
        {
            command.Add(argument);
        }
        foreach (Option option in symbols.OfType<Option>())
        {
            command.Add(option);
        }
        command.SetAction(action);
        return command;
    }

    public static Argument<string> Study() =>
        new("STUDY") { Description = "A YAML file, the id of a built-in study, or a run folder whose study to use." };

    public static Argument<string> Run() => new("RUN") { Description = "A run folder." };

    public static Option<string?> Text(string name, string value, string help, params string[] aliases) =>
        new(name, aliases) { Description = help, HelpName = value };

    public static Option<T> Needed<T>(this Option<T> option)
    {
        option.Required = true;
        return option;
    }

    public static Option<bool> Flag(string name, string help) => new(name) { Description = help };

    /// <summary>An option that can be given several times.</summary>
    public static Option<string[]> Repeated(string name, string value, string help, params string[] aliases) =>
        new(name, aliases)
        {
            Description = help,
            HelpName = value,
            Arity = ArgumentArity.OneOrMore,
        };

    public static Option<string[]> Where() =>
        Repeated("--where", "FACTOR=A,B", "Only the cells with one of these levels. Can be repeated.");

    public static Option<string[]> Methods() => Repeated("--methods", "A,B", "Only these methods.");

    public static Option<string[]> Recompute() =>
        Repeated("--recompute", "A,B", "Compute these methods again, if Sim has corrected them since.");

    public static Option<string?> OtherStudy() =>
        Text("--study", "FILE", "Apply this study's tables, figures and scoring rules to the stored results.");

    public static Option<int?> Workers() => Whole("--workers", "Threads. Default: all cores.", 1, MostWorkers);

    public static Option<long?> Seed(string help) => Whole("--seed", help, long.MinValue, long.MaxValue);

    public static Option<T?> Whole<T>(string name, string help, T least, T most)
        where T : struct, IBinaryInteger<T> =>
        new(name)
        {
            Description = help,
            HelpName = "N",
            CustomParser = given => ParseWhole(given, name, least, most),
        };

    /// <summary>The first choice is the default.</summary>
    public static Option<string> Format(params string[] choices)
    {
        var option = new Option<string>("--format")
        {
            Description = "How to print.",
            DefaultValueFactory = _ => choices[0],
        };
        return option.AcceptOnlyFromAmong(choices);
    }

    /// <summary>The values of a repeated option, each also split at commas; null if it is not given.</summary>
    public static string[]? List(this ParseResult parsed, Option<string[]> option)
    {
        string[] values = parsed.GetValue(option) ?? [];
        if (values.Length == 0)
        {
            return null;
        }
        return [.. values.SelectMany(value => value.Split(',', StringSplitOptions.TrimEntries)).Distinct()];
    }

    public static MapNode? Clauses(this ParseResult parsed, Option<string[]> where)
    {
        string[] clauses = parsed.GetValue(where) ?? [];
        return clauses.Length > 0 ? Selection.ParseClauses(clauses, new Place(where.Name)) : null;
    }

    private static T ParseWhole<T>(ArgumentResult given, string name, T least, T most)
        where T : struct, IBinaryInteger<T>
    {
        string text = given.Tokens[0].Value;
        if (!T.TryParse(text, CultureInfo.InvariantCulture, out T value) || value < least || value > most)
        {
            given.AddError($"{name} must be a whole number from {least} to {most}, but is '{text}'.");
        }
        return value;
    }
}
