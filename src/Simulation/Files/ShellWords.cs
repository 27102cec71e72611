namespace Sim.Simulation.Files;

/// <summary>Words for a POSIX shell, quoted so that none of their text is interpreted.</summary>
internal static class ShellWords
{
    public static string Quote(string word) =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "_-./=,:+".Contains(c))
            ? word
            : $"'{word.Replace("'", @"'\''")}'";

    public static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));
}
