namespace Sim.Simulation.Files;

/// <summary>Words for a POSIX shell, quoted so that none of their text is interpreted.</summary>
internal static class ShellWords
{
    public static string Quote(string word)
    {
        if (word.Length > 0 && word.All(IsPlain))
        {
            return word;
        }
        string escaped = word.Replace("'", @"'\''");
        return $"'{escaped}'";
    }

    public static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    private static bool IsPlain(char c) => char.IsAsciiLetterOrDigit(c) || "_-./=,:+".Contains(c);
}
