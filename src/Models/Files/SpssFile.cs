using System.Buffers;
using System.Text;
using Sim.Models.Input;

namespace Sim.Models.Files;

/// <summary>An SPSS system file, .sav or .zsav, as rows (PSPP Developers Guide, "System File Format").</summary>
internal sealed class SpssFile
{
    private const int LayoutCodeOffset = 64;

    /// <summary>The date, time and label, and their padding.</summary>
    private const int RestOfHeader = 84;

    private const int NoCompression = 0;
    private const int Zlib = 2;

    private readonly SpssBytes file;
    private readonly SpssDictionary dictionary;
    private readonly int compression;
    private readonly double bias;
    private readonly ReadOnlyMemory<byte> data;

    /// <summary>Negative where the writer did not know it.</summary>
    private readonly int declaredCases;

    public SpssFile(byte[] bytes, Place place)
    {
        // The layout code is 2 or 3, so its first byte shows the byte order.
        bool isBigEndian = bytes.ElementAtOrDefault(LayoutCodeOffset) == 0;
        file = new SpssBytes(bytes, isBigEndian, place);
        file.Skip(LayoutCodeOffset);
        int layout = file.Int32();
        file.Skip(sizeof(int));
        compression = file.Int32();
        IsWeighted = file.Int32() != 0;
        declaredCases = file.Int32();
        bias = file.Double();
        file.Skip(RestOfHeader);
        if (layout is not (2 or 3) || compression is < NoCompression or > Zlib)
        {
            throw file.Damaged("its header is not valid");
        }
        dictionary = new SpssDictionary(file);
        Limits.CheckDataValues((long)declaredCases * dictionary.Variables.Count, place);
        SpssBytes cases = compression == Zlib ? ZlibBlocks.Unpack(file) : file;
        data = cases.Take(cases.Remaining);
    }

    public bool IsWeighted { get; }

    public Encoding? DeclaredEncoding => dictionary.DeclaredEncoding();

    /// <summary>The header has zero bytes, which a text that begins with the same letters has not.</summary>
    public static bool Is(ReadOnlySpan<byte> bytes) =>
        (bytes.StartsWith("$FL2"u8) || bytes.StartsWith("$FL3"u8)) && bytes.Contains((byte)0);

    /// <summary>The bytes of the names and strings that are not ASCII, from which to guess an encoding.</summary>
    public byte[] ForeignText()
    {
        IEnumerable<string> cells = Rows(Encoding.Latin1).SelectMany(row => row.Written);
        return Encoding.Latin1.GetBytes(string.Join('\n', cells.Where(cell => !Ascii.IsValid(cell))));
    }

    /// <summary>The names, then each case under its number.</summary>
    public IEnumerable<RawRow> Rows(Encoding encoding)
    {
        List<SpssVariable> variables = dictionary.Variables;
        yield return RawRow.Of(0, [.. variables.Select(variable => encoding.GetString(variable.Name.Span))]);

        var elements = new SpssElements(file.Over(data), compression != NoCompression, bias);
        var buffer = new ArrayBufferWriter<byte>();
        string NextCell(SpssVariable variable) =>
            variable.IsString
                ? variable.Cell(ReadString(variable, elements, buffer), encoding)
                : variable.Cell(elements.Number());

        int count = 0;
        while (!elements.AtEnd)
        {
            count++;
            Limits.CheckDataValues((long)count * variables.Count, file.Place);
            yield return RawRow.Of(count, [.. variables.Select(NextCell)]);
        }
        if (declaredCases >= 0 && count != declaredCases)
        {
            throw file.Damaged($"its header counts {declaredCases} cases, but it holds {count}");
        }
    }

    private static ReadOnlyMemory<byte> ReadString(
        SpssVariable variable,
        SpssElements elements,
        ArrayBufferWriter<byte> buffer
    )
    {
        const int Size = SpssVariable.ElementBytes;
        buffer.ResetWrittenCount();
        foreach (int width in variable.Segments)
        {
            for (int done = 0; done < width; done += Size)
            {
                elements.Text(buffer.GetSpan(Size)[..Size]);
                buffer.Advance(Math.Min(Size, width - done));
            }
        }
        return buffer.WrittenMemory;
    }
}
