using System.Text;
using Sim.Models.Input;

namespace Sim.Models.Files;

/// <summary>The one place where users' text files are opened and decoded.</summary>
internal static class TextFile
{
    private const int BufferBytes = 1 << 16;
    private const int BytesSniffed = 1 << 16;

    /// <summary>Those of Windows, then of classic Mac OS and DOS.</summary>
    private static readonly int[] CodePages =
    [
        1252,
        1250,
        1251,
        1253,
        1254,
        1255,
        1256,
        1257,
        1258,
        874,
        932,
        936,
        949,
        950,
        10000,
        850,
    ];

    public static SourceText Read(string path) =>
        new(Decode(ReadBytes(path, Limits.TextFileBytes), path, []), new Place(path, 1));

    public static byte[] ReadBytes(string path, int limit)
    {
        var place = new Place(path);
        try
        {
            if (Directory.Exists(path))
            {
                throw place.Fault("this is a folder. Name a file.");
            }
            using FileStream file = File.OpenRead(path);
            return ReadWithin(file, limit)
                ?? throw place.Fault($"the file is larger than the limit of {limit >> 20} MB.");
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw place.Fault("there is no such file. Check the name and the folder.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw place.Fault($"the file cannot be read. {error.Message}");
        }
    }

    /// <summary>
    /// UTF-8, UTF-16 or UTF-32, with or without a mark; anything else in the first code page that spells the expected
    /// names. Lines end in \n.
    /// </summary>
    public static string Decode(byte[] bytes, string path, IEnumerable<string> expectedNames)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when System.Text.Unicode.Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePage(bytes, [.. expectedNames.Where(name => !Ascii.IsValid(name))]),
        };
        string text = encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A');
        if (text.Contains('\0'))
        {
            throw new Place(path).Fault("this is not a text file. Save it as plain text in UTF-8.");
        }
        string lines = text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
        return lines.Replace('\uFFFE', '\uFFFD').Normalize();
    }

    /// <summary>Null for a file that is larger than the limit.</summary>
    private static byte[]? ReadWithin(FileStream file, int limit)
    {
        if (file.CanSeek && file.Length > limit)
        {
            return null;
        }

        // A pipe has no length, so the limit is also checked while reading.
        using var bytes = new MemoryStream();
        var buffer = new byte[BufferBytes];
        while (bytes.Length <= limit)
        {
            int count = file.Read(buffer);
            if (count == 0)
            {
                return bytes.ToArray();
            }
            bytes.Write(buffer, 0, count);
        }
        return null;
    }

    private static Encoding CodePage(byte[] bytes, string[] names)
    {
        int NamesSpelled(Encoding encoding)
        {
            string start = encoding.GetString(bytes, 0, Math.Min(bytes.Length, BytesSniffed));
            return names.Count(name => start.Contains(name, StringComparison.Ordinal));
        }
        return CodePages.Select(page => CodePagesEncodingProvider.Instance.GetEncoding(page)!).MaxBy(NamesSpelled)!;
    }
}
