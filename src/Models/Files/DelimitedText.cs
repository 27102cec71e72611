using System.Text.RegularExpressions;
using nietras.SeparatedValues;
using Sim.Models.Input;

namespace Sim.Models.Files;

/// <summary>A row of a file, as trimmed text.</summary>
internal sealed record RawRow(int Line, string[] Cells)
{
    public bool IsBlank => Array.TrueForAll(Cells, cell => cell.Length == 0);

    /// <summary>The number of cells up to the last that holds anything.</summary>
    public int Filled => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public static string Trimmed(string cell) => cell.Trim().Trim('\u200B', '\uFEFF');
}

/// <summary>Splits text into rows of cells. Rows with nothing in them are left out.</summary>
internal static partial class DelimitedText
{
    /// <summary>In order of preference. A space stands for any run of spaces and tabs.</summary>
    public const string Separators = ",;\t| ";

    public static IEnumerable<RawRow> Split(SourceText source, char separator) =>
        (separator == ' ' ? BySpaces(source) : BySeparator(source, separator)).Where(row => !row.IsBlank);

    private static IEnumerable<RawRow> BySpaces(SourceText source)
    {
        using var reader = new StringReader(source.Text);
        for (int line = 1; reader.ReadLine() is string text; line++)
        {
            yield return new RawRow(line, [.. Word().Matches(text).Select(word => word.Groups["cell"].Value)]);
        }
    }

    private static IEnumerable<RawRow> BySeparator(SourceText source, char separator)
    {
        using SepReader reader = Sep.New(separator)
            .Reader(o => o with { HasHeader = false, Unescape = true, DisableColCountCheck = true, Trim = SepTrim.All })
            .FromText(source.Text);
        for (int line = 1; Next(reader, source.Start with { Line = line }) is RawRow row; line = row.Line + 1)
        {
            yield return row;
        }
    }

    private static RawRow? Next(SepReader reader, Place place)
    {
        try
        {
            if (!reader.MoveNext())
            {
                return null;
            }
        }
        catch (NotSupportedException)
        {
            throw place.Fault(
                "a row is longer than 16 million characters. Look for a quotation mark that is never closed."
            );
        }

        SepReader.Row row = reader.Current;
        if (row.Span.Contains('\n') && !QuotesWholeCells(row.Span, reader.Spec.Sep.Separator))
        {
            throw (place with { Line = row.LineNumberFrom }).Fault(
                "a quotation mark here would join the following rows into one cell. Remove it, or quote the whole cell and double the mark."
            );
        }
        return new RawRow(row.LineNumberFrom, Array.ConvertAll(row[..].ToStringsArray(), RawRow.Trimmed));
    }

    /// <summary>Sep takes any quotation mark as opening or closing, also one in the middle of a cell.</summary>
    private static bool QuotesWholeCells(ReadOnlySpan<char> row, char separator)
    {
        bool isOpen = false;
        for (int i = 0; i < row.Length; i++)
        {
            if (row[i] != '"')
            {
                continue;
            }
            char outside = isOpen
                ? (row[(i + 1)..].TrimStart(' ') is [char next, ..] ? next : separator)
                : (row[..i].TrimEnd(' ') is [.., char previous] ? previous : separator);
            if (outside != separator && outside != '"')
            {
                return false;
            }
            isOpen = !isOpen;
        }
        return !isOpen;
    }

    [GeneratedRegex("\"(?<cell>[^\"]*)\"|(?<cell>\\S+)")]
    private static partial Regex Word();
}
