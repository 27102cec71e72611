using System.Security.Cryptography;

namespace Sim.Simulation.Store;

/// <summary>
/// An immutable Parquet file of results, named WRITER-HASH.parquet after its contents. It is open only while it is
/// being read, and a writer may merge it away at any time.
/// </summary>
internal sealed class Part : IDisposable
{
    public const string Extension = ".parquet";

    private const int HashDigits = 20;

    private FileStream? file;
    private ParquetInput? input;

    private Part(string path, long bytes, PartIndex index)
    {
        FilePath = path;
        Bytes = bytes;
        Index = index;
    }

    public string FilePath { get; }

    public string Name => field ??= Path.GetFileName(FilePath);

    public PartIndex Index { get; }

    public long Bytes { get; }

    public static string HashOf(Stream contents)
    {
        contents.Position = 0;
        return Convert.ToHexStringLower(SHA256.HashData(contents))[..HashDigits];
    }

    /// <summary>Null if the file is not the one that was written under this name.</summary>
    public static Part? Open(string path)
    {
        using FileStream file = OpenFile(path);
        if (file.Length == 0 || !path.EndsWith($"-{HashOf(file)}{Extension}", StringComparison.Ordinal))
        {
            return null;
        }
        using var footer = new ParquetInput(file);
        return new Part(path, file.Length, PartIndex.Parse(footer.Metadata(PartIndex.MetadataKey)));
    }

    public List<Block> Read(int group)
    {
        file ??= OpenFile(FilePath);
        input ??= new ParquetInput(file);
        return PartFormat.Read(input, Index, group);
    }

    /// <summary>Closes the file and frees the parsed footer, until the next read.</summary>
    public void Dispose()
    {
        input?.Dispose();
        file?.Dispose();
        input = null;
        file = null;
    }

    private static FileStream OpenFile(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
}
