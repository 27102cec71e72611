using System.Text;
using System.Text.RegularExpressions;
using Sim.Models.Input;

namespace Sim.Models.Files;

/// <summary>Reads the cells of one file, whose decimal mark it tells from all of them together.</summary>
internal sealed partial class NumberReader(IReadOnlyList<string> missingCodes)
{
    private static readonly HashSet<string> MissingWords = new(
        ["", "NA", ".", "*", "NaN", "N/A", "#N/A", "NULL", "#NULL!", "<NA>"],
        StringComparer.OrdinalIgnoreCase
    );

    private readonly double[] numericCodes =
    [
        .. missingCodes.Select(code => Numbers.TryParse(Plain(code), out double value) ? value : double.NaN),
    ];

    /// <summary>
    /// The first cell that can only have a decimal point, only a decimal comma, or a comma of either meaning.
    /// </summary>
    private (string Cell, int Line)? point;
    private (string Cell, int Line)? comma;
    private (string Cell, int Line)? commaOrThousands;

    public static bool CouldBeNumber(string cell) => (Number(cell, '.') ?? Number(cell, ',')) is not null;

    /// <summary>
    /// The same digits with a decimal point and no grouping; null for a cell that is no number with that mark.
    /// </summary>
    public static string? WithPoint(string cell, char mark)
    {
        if (mark == '.' && Numbers.TryParse(cell, out _))
        {
            return cell;
        }
        string text = Plain(cell);
        Match grouped = Grouped().Match(text);
        if (grouped.Success && grouped.Groups["by"].Value[0] != mark)
        {
            text = text.Replace(grouped.Groups["by"].Value, "");
        }
        char otherMark = mark == '.' ? ',' : '.';
        string pointed = text.Replace(',', '.');
        return !text.Contains(otherMark) && Numbers.TryParse(pointed, out _) ? pointed : null;
    }

    public bool IsMissing(string cell) => MissingWords.Contains(cell) || IsDeclaredMissing(cell);

    public bool IsDeclaredMissing(string cell) =>
        missingCodes.Contains(cell)
        || (numericCodes.Length > 0 && Number(cell, '.') is double value && numericCodes.Contains(value));

    public void Note(string cell, int line)
    {
        bool canTell = cell.Contains(',') || (point is null && cell.Contains('.'));
        if (!canTell || IsMissing(cell))
        {
            return;
        }
        bool readsWithPoint = Number(cell, '.') is not null;
        bool readsWithComma = Number(cell, ',') is not null && cell.Contains(',');
        if (readsWithPoint && cell.Contains('.'))
        {
            point ??= (cell, line);
        }
        else if (readsWithComma && readsWithPoint)
        {
            commaOrThousands ??= (cell, line);
        }
        else if (readsWithComma)
        {
            comma ??= (cell, line);
        }
    }

    /// <summary>Null if no cell that was noted has one.</summary>
    public char? DecimalMark(Place place)
    {
        if (point is { } withPoint && comma is { } withComma)
        {
            Place at = place with { Line = withComma.Line };
            throw at.Fault(
                $"'{withComma.Cell}' has a decimal comma, but '{withPoint.Cell}' on line {withPoint.Line} has a point. "
                    + "Use one mark or, if the other groups thousands, say which is decimal with --decimal."
            );
        }
        if (comma is null && commaOrThousands is { } ambiguous)
        {
            Place at = place with { Line = ambiguous.Line };
            throw at.Fault(
                $"the comma in '{ambiguous.Cell}' could be a decimal mark or group thousands. "
                    + "Say which with --decimal comma or --decimal point."
            );
        }
        if (comma is not null)
        {
            return ',';
        }
        return point is null ? null : '.';
    }

    /// <summary>NaN for a missing value; null for a cell that is neither that nor a number.</summary>
    public double? Parse(string cell, char mark)
    {
        if (Number(cell, mark) is double value)
        {
            return numericCodes.Contains(value) ? double.NaN : value;
        }
        return MissingWords.Contains(cell) || missingCodes.Contains(cell) ? double.NaN : null;
    }

    /// <summary>Undoes the typographic minus, and the full-width digits and signs of East Asian keyboards.</summary>
    private static string Plain(string cell)
    {
        static char Narrow(char c) => c is >= '\uFF0B' and <= '\uFF19' ? (char)(c - '\uFF10' + '0') : c;
        return Ascii.IsValid(cell) ? cell : string.Concat(cell.Select(Narrow)).Replace('\u2212', '-');
    }

    private static double? Number(string cell, char mark)
    {
        if (mark == '.' && Numbers.TryParse(cell, out double plain))
        {
            return plain;
        }
        return Numbers.TryParse(WithPoint(cell, mark), out double value) ? value : null;
    }

    [GeneratedRegex(
        @"^[-+]?[1-9][0-9]{0,2}(?<by>[.,' \u00A0\u202F\u2019])[0-9]{3}(\k<by>[0-9]{3})*((?!\k<by>)[.,][0-9]+)?$"
    )]
    private static partial Regex Grouped();
}
