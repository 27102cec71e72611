using System.Security.Cryptography;

namespace Sim.Simulation.Store;

/// <summary>
/// An immutable Parquet file of results, named WRITER-HASH.parquet after its contents. It is held open, so a reader
/// keeps its view while a writer merges parts away.
/// </summary>
internal sealed class Part : IDisposable
{
    public const string Extension = ".parquet";

    private const int HashDigits = 20;

    private readonly FileStream file;
    private ParquetInput? input;

    private Part(string name, FileStream file, PartIndex index)
    {
        Name = name;
        this.file = file;
        Index = index;
    }

    public string Name { get; }

    public PartIndex Index { get; }

    public long Bytes => file.Length;

    public static string HashOf(Stream contents)
    {
        contents.Position = 0;
        return Convert.ToHexStringLower(SHA256.HashData(contents))[..HashDigits];
    }

    /// <summary>Null if the file is not the one that was written under this name.</summary>
    public static Part? Open(string path)
    {
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        if (file.Length == 0 || !path.EndsWith($"-{HashOf(file)}{Extension}", StringComparison.Ordinal))
        {
            file.Dispose();
            return null;
        }
        using var footer = new ParquetInput(file);
        return new Part(Path.GetFileName(path), file, PartIndex.Parse(footer.Metadata(PartIndex.MetadataKey)));
    }

    public List<Block> Read(int group)
    {
        input ??= new ParquetInput(file);
        return PartFormat.Read(input, Index, group);
    }

    /// <summary>Frees the parsed footer until the next read.</summary>
    public void ReleaseFooter()
    {
        input?.Dispose();
        input = null;
    }

    public void Dispose()
    {
        ReleaseFooter();
        file.Dispose();
    }
}
