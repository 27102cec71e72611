using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Sim.Models.Input;

namespace Sim.Models.Files;

/// <summary>Turns the bytes of a user's file into text, and says whatever it had to guess.</summary>
/// <param name="place">The file.</param>
/// <param name="remedy">What the user can do about a wrong guess.</param>
/// <param name="warn">Takes the warnings.</param>
internal sealed class TextDecoder(Place place, string remedy, Action<string> warn)
{
    private const int LongestExample = 20;

    /// <summary>An encoding that the user gave.</summary>
    public Encoding? Given { get; init; }

    /// <summary>The encoding of bytes that are no Unicode; null to guess it.</summary>
    public Encoding? Legacy { get; init; }

    /// <summary>Names that the text should hold.</summary>
    public IReadOnlyCollection<string> ExpectedNames { get; init; } = [];

    /// <summary>Lines end in \n.</summary>
    public string Decode(byte[] bytes)
    {
        string text = Characters(bytes).TrimStart('\uFEFF').TrimEnd('\u001A');
        if (text.Contains('\0'))
        {
            throw place.Fault("this is not a text file. Save it as plain text in UTF-8.");
        }
        string lines = text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
        return lines.Replace('\uFFFE', '\uFFFD');
    }

    /// <summary>UTF-8 if the bytes are that, or else a code page.</summary>
    public Encoding Guess(byte[] bytes)
    {
        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8;
        }
        Encoding guess = Legacy ?? Encodings.Guess(bytes, ExpectedNames);
        string example = Example(guess.GetString(bytes));
        warn(
            $"{place}: the text is not UTF-8. Its encoding was guessed as {guess.WebName}, as in '{example}'. {remedy}"
        );
        return guess;
    }

    /// <summary>The encoding that a byte-order mark shows, or the zero bytes of the first characters.</summary>
    private static Encoding? Marked(byte[] bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, 0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, true),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ => null,
        };

    /// <summary>The first word with a character beyond ASCII.</summary>
    private static string Example(string text)
    {
        int start = Math.Max(0, text.AsSpan().IndexOfAnyExceptInRange('\0', '\u007F'));
        while (start > 0 && char.IsLetter(text[start - 1]))
        {
            start--;
        }
        bool IsOfWord(char c) => !char.IsControl(c) && (char.IsLetter(c) || !char.IsAscii(c));
        return string.Concat(text.Skip(start).TakeWhile(IsOfWord).Take(LongestExample));
    }

    /// <summary>The numbers of UTF-8 characters beyond ASCII, and of bytes that belong to none.</summary>
    private static (int Characters, int Strays) CountAsUtf8(ReadOnlySpan<byte> bytes)
    {
        int characters = 0;
        int strays = 0;
        while (!bytes.IsEmpty)
        {
            bool isValid = Rune.DecodeFromUtf8(bytes, out _, out int length) == OperationStatus.Done;
            characters += isValid && length > 1 ? 1 : 0;
            strays += isValid ? 0 : length;
            bytes = bytes[length..];
        }
        return (characters, strays);
    }

    private string Characters(byte[] bytes)
    {
        Encoding? marked = Marked(bytes);
        if (marked is not null && Given is not null && marked.CodePage != Given.CodePage)
        {
            warn($"{place}: the file marks itself as {marked.WebName}, so --encoding {Given.WebName} is not used.");
        }
        Encoding? known = marked ?? Given;
        if (known is not (null or UTF8Encoding))
        {
            string text = known.GetString(bytes);
            if (marked is null && text.Contains('\uFFFD'))
            {
                warn($"{place}: some bytes are not {known.WebName}, and their text is lost. {remedy}");
            }
            return text;
        }
        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }
        if (known is null && bytes.Contains((byte)0))
        {
            return Encoding.Latin1.GetString(bytes);
        }

        // The bytes of a code page seldom form a UTF-8 character by chance.
        (int characters, int strays) = CountAsUtf8(bytes);
        return known is not null || characters >= strays ? WithStrays(bytes, strays) : Guess(bytes).GetString(bytes);
    }

    /// <summary>Stray bytes mostly come from text that was pasted in from a Western code page.</summary>
    private string WithStrays(ReadOnlySpan<byte> bytes, int strays)
    {
        var text = new char[bytes.Length];
        int length = 0;
        int? firstLine = null;
        while (true)
        {
            Utf8.ToUtf16(bytes, text.AsSpan(length), out int read, out int written, replaceInvalidSequences: false);
            length += written;
            if (read == bytes.Length)
            {
                break;
            }
            firstLine ??= text.AsSpan(0, length).Count('\n') + 1;
            length += Encodings.Western.GetChars(bytes.Slice(read, 1), text.AsSpan(length));
            bytes = bytes[(read + 1)..];
        }
        warn(
            $"{place}: the text is read as UTF-8, and its stray bytes ({strays}, from line {firstLine} on) "
                + $"as {Encodings.Western.WebName}. {remedy}"
        );
        return new string(text, 0, length);
    }
}
