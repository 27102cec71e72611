using System.Text;

namespace Sim.Models;

/// <summary>The one place where users' text files are opened and decoded.</summary>
internal static class TextFile
{
    public static SourceText Read(string path) => new(Decode(ReadBytes(path, Limits.TextFileBytes), path), new Place(path, 1));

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
            return tooLarge ? throw place.Fault($"the file is larger than the limit of {limit >> 20} MB.") : bytes.ToArray();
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

    /// <summary>UTF-8, UTF-16 or UTF-32, with or without a mark; anything else as Windows-1252. Lines end in \n.</summary>
    public static string Decode(byte[] bytes, string path)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when System.Text.Unicode.Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
        string text = encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A');
        return text.Contains('\0')
            ? throw new Place(path).Fault("this is not a text file. Save it as plain text in UTF-8.")
            : text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n').Normalize();
    }
}
