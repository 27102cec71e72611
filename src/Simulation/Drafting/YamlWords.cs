using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Sim.Models.Input;
using Sim.Simulation.Files;

namespace Sim.Simulation.Drafting;

/// <summary>A user's names and texts, written so that a study reads them back as they are.</summary>
internal static partial class YamlWords
{
    public static string Text(string text) =>
        Plain().IsMatch(text) && text != "null"
            ? text
            : JsonValue.Create(text.Replace("$", "$$")).ToReadable().TrimEnd();

    /// <summary>A variable's name, as a list of names or a formula has it.</summary>
    public static string Name(string name) =>
        Word().IsMatch(name) && name is not ("and" or "or" or "not" or "NA" or "TRUE" or "FALSE") ? name : $"`{name}`";

    public static string Slope(double value) => Numbers.Exact(Math.Round(value, 2));

    public static string Share(double value) => Numbers.Exact(Math.Round(value, 6));

    public static string List(IEnumerable<string> names) =>
        $"[{string.Join(", ", names.Select(name => Text(Name(name))))}]";

    public static IEnumerable<string> Block(string key, IEnumerable<string> lines) =>
        [
            $"{key}: |",
            .. lines
                .Select(line => line.Trim())
                .Where(line => line.Length > 0)
                .Select(line => "  " + line.Replace("$", "$$")),
        ];

    [GeneratedRegex(@"\A\p{L}[\w.~=-]*\z")]
    private static partial Regex Plain();

    [GeneratedRegex(@"\A\p{L}\w*(\.\w+)*\z")]
    private static partial Regex Word();
}
