using System.Globalization;
using System.Text;

namespace Sim.Models.Files;

/// <summary>A variable of a system file, which turns its values into cells. A missing value is a blank.</summary>
/// <param name="shortName">The name in the variable record.</param>
/// <param name="width">The bytes of a string; 0 for a number.</param>
/// <param name="printFormat">The type, width and decimals of the format, a byte each.</param>
internal sealed class SpssVariable(ReadOnlyMemory<byte> shortName, int width, int printFormat)
{
    /// <summary>A case is a series of elements of this many bytes.</summary>
    public const int ElementBytes = 8;

    public const double SystemMissing = double.MinValue;

    /// <summary>The format N.</summary>
    private const int WithLeadingZeros = 16;

    /// <summary>Dates count seconds from the eve of the Gregorian calendar.</summary>
    private static readonly DateTime Epoch = new(1582, 10, 14);

    private static readonly double LastSecond = (new DateTime(9999, 12, 31) - Epoch).TotalSeconds;

    public ReadOnlyMemory<byte> ShortName { get; } = shortName;

    public ReadOnlyMemory<byte> Name { get; set; } = shortName;

    public bool IsString => width > 0;

    /// <summary>The widths of a string's segments. Only one of more than 255 bytes has several.</summary>
    public List<int> Segments { get; } = [width];

    /// <summary>A discrete value is a range of one.</summary>
    public List<(double Lowest, double Highest)> MissingNumbers { get; } = [];

    public List<ReadOnlyMemory<byte>> MissingStrings { get; } = [];

    private int FormatType => (printFormat >> 16) & 0xFF;

    private int FormatWidth => (printFormat >> 8) & 0xFF;

    /// <summary>DATE, DATETIME, ADATE, JDATE, MOYR, QYR, WKYR, EDATE, SDATE and YMDHMS.</summary>
    private bool IsDate => FormatType is 20 or 22 or 23 or 24 or 28 or 29 or 30 or 38 or 39 or 41;

    public static ReadOnlyMemory<byte> Unpadded(ReadOnlyMemory<byte> text) => text.TrimEnd(" \0"u8);

    public string Cell(double value)
    {
        bool isDeclared = MissingNumbers.Exists(range => range.Lowest <= value && value <= range.Highest);
        if (isDeclared || value == SystemMissing || double.IsNaN(value))
        {
            return "";
        }
        if (IsDate && value >= 0 && value <= LastSecond)
        {
            return CellText.Of(Epoch.AddMilliseconds(Math.Round(value * 1000)));
        }
        if (FormatType == WithLeadingZeros && value >= 0 && double.IsInteger(value))
        {
            return value.ToString("F0", CultureInfo.InvariantCulture).PadLeft(FormatWidth, '0');
        }
        return CellText.Of(value);
    }

    public string Cell(ReadOnlyMemory<byte> padded, Encoding encoding)
    {
        ReadOnlyMemory<byte> text = Unpadded(padded);
        bool isDeclared = MissingStrings.Exists(code => code.Span.SequenceEqual(text.Span));
        return isDeclared ? "" : encoding.GetString(text.Span);
    }
}
