using System.IO.Compression;
using Sim.Models.Input;

namespace Sim.Models.Files;

/// <summary>Unpacks the cases of a .zsav file: a header, zlib blocks, and a trailer that gives their sizes.</summary>
internal static class ZlibBlocks
{
    /// <summary>The bias, a zero and the size of a block.</summary>
    private const int BytesBeforeCount = 20;

    private const int OffsetBytes = 2 * sizeof(long);

    public static SpssBytes Unpack(SpssBytes file)
    {
        file.Skip(sizeof(long));
        long trailerStart = file.Int64();
        file.Skip(sizeof(long));
        SpssBytes blocks = file.Over(file.Take(trailerStart - file.Position));
        List<(int Unpacked, int Packed)> sizes = ReadTrailer(file);
        long total = sizes.Sum(size => (long)size.Unpacked);
        if (total > Limits.DataFileBytes)
        {
            throw file.Place.Fault(
                $"unpacked, the file is larger than the limit of {Limits.DataFileBytes >> 20} MB. "
                    + "Keep only the columns and cases that you need."
            );
        }
        var bytecode = new byte[total];
        int filled = 0;
        foreach ((int unpacked, int packed) in sizes)
        {
            if (!TryInflate(blocks.Take(packed), bytecode.AsSpan(filled, unpacked)))
            {
                throw file.Damaged("a compressed block is damaged, or not of the size that the file gives");
            }
            filled += unpacked;
        }
        return file.Over(bytecode);
    }

    private static List<(int Unpacked, int Packed)> ReadTrailer(SpssBytes file)
    {
        file.Skip(BytesBeforeCount);
        int count = file.Int32();
        List<(int, int)> sizes = [];
        for (int i = 0; i < count; i++)
        {
            file.Skip(OffsetBytes);
            int unpacked = file.Int32();
            int packed = file.Int32();
            if (unpacked < 0)
            {
                throw file.Damaged("a compressed block has a negative size");
            }
            sizes.Add((unpacked, packed));
        }
        return sizes;
    }

    private static bool TryInflate(ReadOnlyMemory<byte> block, Span<byte> target)
    {
        using var stream = new ZLibStream(new MemoryStream(block.ToArray()), CompressionMode.Decompress);
        try
        {
            stream.ReadExactly(target);
            return stream.ReadByte() < 0;
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            return false;
        }
    }
}
