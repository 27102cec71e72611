using Sim.Models.Input;

namespace Sim.Models.Files;

/// <summary>The one place where users' text files are opened.</summary>
internal static class TextFile
{
    private const int BufferBytes = 1 << 16;

    /// <summary>A study or a script, which is Unicode or else Windows-1252.</summary>
    public static SourceText Read(string path)
    {
        var decoder = new TextDecoder(new Place(path), "", _ => { }) { Legacy = Encodings.Western };
        return new SourceText(decoder.Decode(ReadBytes(path, Limits.TextFileBytes)), new Place(path, 1));
    }

    /// <summary>
    /// A model or scales, whose names must match those of a data file however their accents are stored.
    /// </summary>
    public static SourceText ReadSyntax(string path, Action<string> warn)
    {
        var decoder = new TextDecoder(new Place(path), "If that is wrong, save the file as UTF-8.", warn);
        string text = decoder.Decode(ReadBytes(path, Limits.TextFileBytes));
        return new SourceText(Accents.Composed(text), new Place(path, 1));
    }

    public static byte[] ReadBytes(string path, int limit)
    {
        var place = new Place(path);
        try
        {
            if (Directory.Exists(path))
            {
                throw place.Fault("this is a folder. Name a file.");
            }

            // Excel keeps a file open for writing while it shows it.
            using var file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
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
}
