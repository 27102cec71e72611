using Sim.Models;

namespace Sim.Tests.Support;

/// <summary>Checks that whatever the text, a parser gives a result or an <see cref="InputException"/>.</summary>
internal static class Mangling
{
    /// <summary>An edit can also insert a stretch of the text itself, of one of so many lengths.</summary>
    private const int CopyLengths = 10;
    private const int ShortestCopy = 2;

    private static readonly string[] Scraps =
    [
        "",
        " ",
        "\n",
        "\t",
        "\n  ",
        ",",
        ";",
        ":",
        ": ",
        "-",
        "- ",
        "*",
        "&a ",
        "*a",
        "<<: ",
        "(",
        ")",
        "[",
        "]",
        "[]",
        "{",
        "}",
        "{}",
        "\"",
        "'",
        "#",
        "$",
        "$n",
        "${",
        "~",
        "~~",
        "=~",
        ":=",
        "==",
        "=",
        "+",
        "^",
        "/",
        "..",
        ".",
        "0",
        "1",
        "-1",
        "1e999",
        "99999999999",
        "NA",
        "x1",
        "Y",
        "X:Z",
        "null",
        "İ",
        "\u0000",
        "\uFFFE",
        "\u2028",
        "|",
        "%",
        "?",
        "!",
    ];

    public static void Survives(string text, int count, Action<string> read)
    {
        read(text);
        int refused = 0;
        Expect.ForAll(Mangled(text), count, mangled =>
        {
            try
            {
                read(mangled);
            }
            catch (InputException)
            {
                refused++;
            }
        });
        Assert.InRange(refused, 1, count - 1);
    }

    /// <summary>A few stretches, each replaced by a scrap or by another stretch of the same text.</summary>
    private static Gen<string> Mangled(string text)
    {
        Gen<int> starts = Gen.Int[0, text.Length];
        Gen<int> lengths = Gen.Int[0, 6];
        Gen<int> choices = Gen.Int[0, Scraps.Length + CopyLengths - 1];
        Gen<int> sources = Gen.Int[0, text.Length - ShortestCopy - CopyLengths];
        return Gen.Select(starts, lengths, choices, sources).Array[1, 3].Select(edits => Apply(edits, text));
    }

    private static string Apply((int Start, int Length, int Choice, int Source)[] edits, string text)
    {
        string edited = text;
        foreach ((int start, int length, int choice, int source) in edits)
        {
            int from = Math.Min(start, edited.Length);
            int to = Math.Min(from + length, edited.Length);
            string inserted =
                choice < Scraps.Length ? Scraps[choice] : text.Substring(source, ShortestCopy + choice - Scraps.Length);
            edited = edited[..from] + inserted + edited[to..];
        }
        return edited;
    }
}
