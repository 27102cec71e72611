using System.Text;
using Sim.Models.Input;

namespace Sim.Models.Files;

/// <summary>The one place where users' text files are opened and decoded.</summary>
internal static class TextFile
{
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
            using var bytes = new MemoryStream();
            var buffer = new byte[1 << 16];
            // A pipe has no length, so the limit is also checked while reading.
            bool tooLarge = file.CanSeek && file.Length > limit;
            while (!tooLarge && file.Read(buffer) is > 0 and int count)
            {
                bytes.Write(buffer, 0, count);
                tooLarge = bytes.Length > limit;
            }
            return tooLarge
                ? throw place.Fault($"the file is larger than the limit of {limit >> 20} MB.")
                : bytes.ToArray();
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

    /// <summary>UTF-8, UTF-16 or UTF-32, with or without a mark; anything else in the first code page that spells the expected names. Lines end in \n.</summary>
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
        return text.Contains('\0')
            ? throw new Place(path).Fault("this is not a text file. Save it as plain text in UTF-8.")
            : text.Replace("\r\r\n", "\n")
                .Replace("\r\n", "\n")
                .Replace('\r', '\n')
                .Replace('\uFFFE', '\uFFFD')
                .Normalize();
    }

    private static Encoding CodePage(byte[] bytes, string[] names) =>
        CodePages
            .Select(page => CodePagesEncodingProvider.Instance.GetEncoding(page)!)
            .MaxBy(encoding =>
                encoding.GetString(bytes, 0, Math.Min(bytes.Length, 1 << 16)) is var top
                    ? names.Count(name => top.Contains(name, StringComparison.Ordinal))
                    : 0
            )!;
}
