using nietras.SeparatedValues;

namespace Sim.Models;

/// <summary>Splits text into rows of trimmed cells. Rows with nothing in them are left out.</summary>
internal static class DelimitedText
{
    public static char SeparatorOf(string text) => ",;\t".MaxBy(separator => text.AsSpan(0, Math.Min(text.Length, 4000)).Count(separator));

    public static List<(int Line, string[] Cells)> Split(SourceText source, char separator)
    {
        List<(int, string[])> rows = [];
        using SepReader reader = Sep.New(separator).Reader(o => o with { HasHeader = false, Unescape = true, DisableColCountCheck = true, Trim = SepTrim.All }).FromText(source.Text);
        foreach (SepReader.Row row in reader)
        {
            if (row[..].ToStringsArray() is var cells && cells.Any(cell => cell.Length > 0))
            {
                rows.Add((row.LineNumberFrom, cells));
            }
        }
        return rows;
    }
}
