using Sim.Models.Input;

namespace Sim.Reports.Formats;

/// <summary>
/// One rectangle for each table, with its id and panels as the first columns and more decimals than in print.
/// </summary>
internal static class CsvFormat
{
    private const int ExtraDigits = 3;

    public static void Write(Table table, TextWriter output)
    {
        var csv = new CsvWriter(output);
        IEnumerable<string> headings = table.Columns.Select(column => table.HeadingOf(column, ";"));
        csv.Line(["table", .. table.PanelDimensions, .. table.RowDimensions, .. headings]);
        foreach (Panel panel in table.Panels)
        {
            foreach (Row row in panel.Rows)
            {
                csv.Line([table.Id, .. panel.Levels, .. row.Labels, .. row.Fields.Select(TextOf)]);
            }
        }
    }

    private static string TextOf(Field field) => field.Text ?? Numbers.Fixed(field.Number, field.Digits + ExtraDigits);
}
