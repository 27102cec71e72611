using System.Globalization;
using Sim.Models.Files;
using Sim.Models.Input;

namespace Sim.Tests.Support;

internal static class Csv
{
    public static List<Dictionary<string, string>> Parse(string text)
    {
        RawRow[] rows = [.. DelimitedText.Split(new SourceText(text, new Place("csv", 1)), ',')];
        return [.. rows.Skip(1).Select(row => rows[0].Cells.Zip(row.Cells).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        row[column] is "" or "NA" ? double.NaN : double.Parse(row[column], CultureInfo.InvariantCulture);

    /// <summary>The rows that meet clauses such as "method=tsml".</summary>
    public static IEnumerable<Dictionary<string, string>> With(
        this IEnumerable<Dictionary<string, string>> rows,
        params string[] clauses
    ) => rows.Where(row => clauses.All(clause => Meets(row, clause)));

    private static bool Meets(Dictionary<string, string> row, string clause)
    {
        string[] columnAndValue = clause.Split('=', 2);
        return row[columnAndValue[0]] == columnAndValue[1];
    }
}
