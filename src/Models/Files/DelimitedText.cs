using System.Text.RegularExpressions;
using nietras.SeparatedValues;
using Sim.Models.Input;

namespace Sim.Models.Files;

/// <summary>Splits text into rows of cells. Rows with nothing in them are left out.</summary>
internal static partial class DelimitedText
{
    /// <summary>In order of preference. A space stands for any run of spaces and tabs.</summary>
    public const string Separators = ",;\t| ";

    public static IEnumerable<RawRow> Split(SourceText source, char separator)
    {
        IEnumerable<RawRow> rows = separator == ' ' ? BySpaces(source) : BySeparator(source, separator);
        return rows.Where(row => !row.IsBlank);
    }

    private static IEnumerable<RawRow> BySpaces(SourceText source)
    {
        using var reader = new StringReader(source.Text);
        int line = 0;
        while (reader.ReadLine() is string text)
        {
            line++;
            yield return RawRow.Of(line, [.. Word().Matches(text).Select(word => word.Groups["cell"].Value)]);
        }
    }

    private static IEnumerable<RawRow> BySeparator(SourceText source, char separator)
    {
        using SepReader reader = Sep.New(separator)
            .Reader(o =>
                o with
                {
                    HasHeader = false,
                    Unescape = true,
                    DisableColCountCheck = true,
                    Trim = SepTrim.Outer,
                }
            )
            .FromText(source.Text);
        int line = 1;
        while (Next(reader, source.Start with { Line = line }) is RawRow row)
        {
            yield return row;
            line = row.Line + 1;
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

        // Sep reads the first row ahead, and gives it the number of the next line.
        int line = row.RowIndex == 0 ? 1 : row.LineNumberFrom;
        if (row.Span.Contains('\n') && !QuotesWholeCells(row.Span, reader.Spec.Sep.Separator))
        {
            Place start = place with { Line = line };
            throw start.Fault(
                "a quotation mark here would join the following rows into one cell. "
                    + "Remove it, or quote the whole cell and double the mark."
            );
        }
        return RawRow.Of(line, row[..].ToStringsArray());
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
            char outside = isOpen ? CharacterAfter(row, i, separator) : CharacterBefore(row, i, separator);
            if (outside != separator && outside != '"')
            {
                return false;
            }
            isOpen = !isOpen;
        }
        return !isOpen;
    }

    /// <summary>Spaces are passed over, and the end of the row counts as a separator.</summary>
    private static char CharacterAfter(ReadOnlySpan<char> row, int position, char separator)
    {
        ReadOnlySpan<char> after = row[(position + 1)..].TrimStart(' ');
        return after.IsEmpty ? separator : after[0];
    }

    private static char CharacterBefore(ReadOnlySpan<char> row, int position, char separator)
    {
        ReadOnlySpan<char> before = row[..position].TrimEnd(' ');
        return before.IsEmpty ? separator : before[^1];
    }

    [GeneratedRegex("\"(?<cell>[^\"]*)\"|(?<cell>\\S+)")]
    private static partial Regex Word();
}
