using System.Buffers.Binary;
using Sim.Models.Input;

namespace Sim.Models.Files;

/// <summary>Reads the fields of a system file in its byte order, and never past its end.</summary>
internal sealed class SpssBytes(ReadOnlyMemory<byte> bytes, bool isBigEndian, Place place)
{
    public int Position { get; private set; }

    public int Remaining => bytes.Length - Position;

    public Place Place => place;

    /// <summary>A reader of other bytes of the same file.</summary>
    public SpssBytes Over(ReadOnlyMemory<byte> other) => new(other, isBigEndian, place);

    public ReadOnlyMemory<byte> Take(long count)
    {
        if (count < 0 || count > Remaining)
        {
            throw Damaged("it ends too early");
        }
        ReadOnlyMemory<byte> taken = bytes.Slice(Position, (int)count);
        Position += (int)count;
        return taken;
    }

    public void Skip(long count) => Take(count);

    public byte Byte() => Take(1).Span[0];

    public int Int32()
    {
        int value = BinaryPrimitives.ReadInt32LittleEndian(Take(sizeof(int)).Span);
        return isBigEndian ? BinaryPrimitives.ReverseEndianness(value) : value;
    }

    public long Int64()
    {
        long value = BinaryPrimitives.ReadInt64LittleEndian(Take(sizeof(long)).Span);
        return isBigEndian ? BinaryPrimitives.ReverseEndianness(value) : value;
    }

    public double Double() => BitConverter.Int64BitsToDouble(Int64());

    public InputException Damaged(string cause) =>
        place.Fault($"this is not a readable SPSS file: {cause}. Save it again, or as CSV.");
}
