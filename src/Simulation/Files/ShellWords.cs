namespace Sim.Simulation.Files;

/// <summary>Commands whose words are quoted so that none of their text is interpreted.</summary>
internal static class ShellWords
{
    /// <summary>These keep a meaning inside double quotes in sh, cmd or PowerShell.</summary>
    private const string LiveInDoubleQuotes = "\"$`\\%!\u201C\u201D\u201E";

    /// <summary>For the user to paste. Most commands come out the same for sh, cmd and PowerShell.</summary>
    public static string Join(IEnumerable<string> words) =>
        OperatingSystem.IsWindows() ? ForWindows(words) : ForUnix(words);

    /// <summary>For a job script.</summary>
    public static string ForScript(IEnumerable<string> words) =>
        string.Join(' ', words.Select(word => IsPlain(word) ? word : SingleQuoted(word)));

    public static string ForUnix(IEnumerable<string> words) => string.Join(' ', words.Select(QuoteForUnix));

    public static string ForWindows(IEnumerable<string> words) => string.Join(' ', words.Select(QuoteForWindows));

    private static string QuoteForUnix(string word)
    {
        if (IsPlain(word))
        {
            return word;
        }
        return word.Any(LiveInDoubleQuotes.Contains) ? SingleQuoted(word) : $"\"{word}\"";
    }

    /// <summary>No quoting of the rare characters suits both shells. PowerShell's is used, which always can.</summary>
    private static string QuoteForWindows(string word)
    {
        string withoutBackslashes = word.Replace('\\', '/');
        if (IsPlain(withoutBackslashes))
        {
            return word;
        }
        if (withoutBackslashes.Any(LiveInDoubleQuotes.Contains))
        {
            return $"'{string.Concat(word.Select(DoubleIfQuote))}'";
        }

        // A backslash before the closing quote would escape it.
        int last = word.Length - word.TrimEnd('\\').Length;
        return $"\"{word}{new string('\\', last)}\"";
    }

    /// <summary>PowerShell takes typographic quotes for plain ones.</summary>
    private static string DoubleIfQuote(char c) => new(c, c is '\'' or (>= '\u2018' and <= '\u201B') ? 2 : 1);

    private static string SingleQuoted(string word) => $"'{word.Replace("'", @"'\''")}'";

    private static bool IsPlain(string word) =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "_-./=,:+".Contains(c));
}
