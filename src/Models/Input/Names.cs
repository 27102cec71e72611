using System.Globalization;
using System.Text.RegularExpressions;

namespace Sim.Models.Input;

/// <summary>Lists of variable names, and ranges such as <c>x1..x8</c>.</summary>
internal static partial class Names
{
    public static int IndexOf(this IReadOnlyList<string> names, string name)
    {
        for (int i = 0; i < names.Count; i++)
        {
            if (names[i] == name)
            {
                return i;
            }
        }
        return -1;
    }

    public static int Find(this IReadOnlyList<string> names, string name, Place place, string what = "variable")
    {
        int index = names.IndexOf(name);
        if (index < 0)
        {
            string advice = IsRange(name)
                ? "A range is not read here. Write its names out, as in x1 + x2 + x3."
                : Spelling.Advice(name, names);
            throw place.Fault($"there is no {what} '{name}'. {advice}");
        }
        return index;
    }

    /// <summary>A name as a header or a flag gives it, with its accents composed and without backticks.</summary>
    public static string Plain(string name) => Accents.Composed(name is ['`', .. var inner, '`'] ? inner : name);

    /// <summary>
    /// The names in a text, separated by commas or spaces, with ranges written out. Backticks enclose one name.
    /// </summary>
    public static IEnumerable<string> Split(string text, Place place) =>
        Entry()
            .Matches(text)
            .SelectMany(entry =>
                entry.Groups["name"] is { Success: true } name ? [name.Value] : Expand(entry.Value, place)
            );

    /// <summary>The names of a range; the name itself if it is none. <c>q01..q12</c> keeps its zeros.</summary>
    public static IEnumerable<string> Expand(string entry, Place place)
    {
        if (!entry.Contains("..", StringComparison.Ordinal))
        {
            return [entry];
        }
        Match range = Range().Match(entry);
        if (!range.Success)
        {
            throw place.Fault($"'{entry}' is not a range. Both ends need the same stem and a number, as in x1..x8.");
        }
        int first = int.Parse(range.Groups["first"].Value, CultureInfo.InvariantCulture);
        int last = int.Parse(range.Groups["last"].Value, CultureInfo.InvariantCulture);
        if (last < first || last - first >= Limits.Variables)
        {
            throw place.Fault($"the range '{entry}' must count upwards and hold at most {Limits.Variables} names.");
        }
        string stem = range.Groups["stem"].Value;
        string end = range.Groups["end"].Value;
        int digits = range.Groups["first"].Length;
        return Enumerable
            .Range(first, last - first + 1)
            .Select(number => stem + Numbers.Whole(number).PadLeft(digits, '0') + end);
    }

    public static bool IsRange(string name) => name.Contains("..", StringComparison.Ordinal) && Range().IsMatch(name);

    public static string? FirstRepeated(this IEnumerable<string> names)
    {
        HashSet<string> seen = [];
        return names.FirstOrDefault(name => !seen.Add(name));
    }

    [GeneratedRegex(
        @"^(?<stem>.{0,80}?)(?<first>[0-9]{1,6})(?<end>[^0-9.]{0,20})\.\.\k<stem>(?<last>[0-9]{1,6})\k<end>$"
    )]
    private static partial Regex Range();

    [GeneratedRegex("`(?<name>[^`]+)`|[^, \t\n]+")]
    private static partial Regex Entry();
}
