namespace Sim.Models.Files;

/// <summary>The elements of the cases, in turn (PSPP Developers Guide, "Data Record").</summary>
/// <param name="data">The bytes of the cases.</param>
/// <param name="hasBytecode">Whether each eight elements are eight codes, then the values that have no code.</param>
/// <param name="bias">A small whole number is coded as itself plus this.</param>
internal sealed class SpssElements(SpssBytes data, bool hasBytecode, double bias)
{
    private const byte Padding = 0;
    private const byte EndOfData = 252;
    private const byte Uncompressed = 253;
    private const byte Spaces = 254;
    private const byte SystemMissing = 255;

    private ReadOnlyMemory<byte> codes;

    public bool AtEnd => PeekCode() == EndOfData;

    public double Number() =>
        NextCode() switch
        {
            Uncompressed => data.Double(),
            SystemMissing => SpssVariable.SystemMissing,
            Spaces => throw data.Damaged("a numeric variable holds text"),
            byte code => code - bias,
        };

    public void Text(Span<byte> element)
    {
        byte code = NextCode();
        if (code == Uncompressed)
        {
            data.Take(element.Length).Span.CopyTo(element);
        }
        else if (code == Spaces || code == bias)
        {
            // The code of the number 0 stands for null bytes, which pad as spaces do.
            element.Fill((byte)' ');
        }
        else
        {
            throw data.Damaged("a string variable holds a number");
        }
    }

    private byte PeekCode()
    {
        if (!hasBytecode)
        {
            return data.Remaining > 0 ? Uncompressed : EndOfData;
        }
        codes = codes.TrimStart(Padding);
        while (codes.IsEmpty && data.Remaining > 0)
        {
            codes = data.Take(SpssVariable.ElementBytes).TrimStart(Padding);
        }
        return codes.IsEmpty ? EndOfData : codes.Span[0];
    }

    private byte NextCode()
    {
        byte code = PeekCode();
        if (code == EndOfData)
        {
            throw data.Damaged("it ends within a case");
        }
        if (hasBytecode)
        {
            codes = codes[1..];
        }
        return code;
    }
}
