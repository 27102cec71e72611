using System.Globalization;
using System.Text;
using UtfUnknown;

namespace Sim.Models.Files;

/// <summary>Finds an encoding by its name, or guesses that of bytes which are not UTF-8.</summary>
internal static class Encodings
{
    private const int BytesSniffed = 1 << 16;
    private const double LeastConfidence = 0.5;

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

    /// <summary>
    /// The detector readily takes Western text for ISO 8859-1, 3, 4, 13 or 15, where Windows-1252 is far more likely.
    /// </summary>
    private static readonly int[] RareLatinPages = [28591, 28593, 28594, 28603, 28605];

    public static Encoding Western { get; } = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>Takes a name such as windows-1251 or cp1251, or a number. Null if there is no such encoding.</summary>
    public static Encoding? Find(string name)
    {
        string digits = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        EncodingProvider legacy = CodePagesEncodingProvider.Instance;
        try
        {
            if (int.TryParse(digits, CultureInfo.InvariantCulture, out int page) && page > 0)
            {
                return legacy.GetEncoding(page) ?? Encoding.GetEncoding(page);
            }
            bool isUtf8 = name.Equals("utf8", StringComparison.OrdinalIgnoreCase);
            return isUtf8 ? Encoding.UTF8 : legacy.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>
    /// The code page that spells most of the names and, among equals, the one that the letters suggest.
    /// </summary>
    public static Encoding Guess(byte[] bytes, IEnumerable<string> expectedNames)
    {
        byte[] sample = LinesBeyondAscii(bytes);
        string[] names = [.. expectedNames.Where(name => !Ascii.IsValid(name))];
        int NamesSpelled(Encoding encoding)
        {
            string text = encoding.GetString(sample);
            return names.Count(name => text.Contains(name, StringComparison.Ordinal));
        }
        IEnumerable<Encoding?> usual = CodePages.Select(CodePagesEncodingProvider.Instance.GetEncoding);
        return usual.Prepend(Detected(sample)).OfType<Encoding>().MaxBy(NamesSpelled)!;
    }

    private static Encoding? Detected(byte[] sample)
    {
        DetectionDetail? best = CharsetDetector.DetectFromBytes(sample).Detected;
        Encoding? encoding = best?.Confidence >= LeastConfidence ? Find(best.EncodingName) : null;
        bool isCodePage = encoding is not (null or UTF8Encoding or UnicodeEncoding or UTF32Encoding or ASCIIEncoding);
        return isCodePage && !RareLatinPages.Contains(encoding!.CodePage) ? encoding : null;
    }

    private static byte[] LinesBeyondAscii(ReadOnlySpan<byte> bytes)
    {
        List<byte> sample = [];
        foreach (Range range in bytes.SplitAny("\r\n"u8))
        {
            ReadOnlySpan<byte> line = bytes[range];
            if (sample.Count < BytesSniffed && !Ascii.IsValid(line))
            {
                sample.AddRange(line[..Math.Min(line.Length, BytesSniffed)]);
                sample.Add((byte)'\n');
            }
        }
        return [.. sample];
    }
}
