using Sim.Models.Input;
using Sim.Reports.Tables;

namespace Sim.Reports.Formats;

/// <summary>One rectangle for each table, with its id and panels as the first columns and three more decimals than in print.</summary>
internal static class CsvFormat
{
    public static void Write(Table table, TextWriter output)
    {
        var csv = new CsvWriter(output);
        csv.Line([
            "table",
            .. table.PanelDimensions,
            .. table.RowDimensions,
            .. table.Columns.Select(column => table.HeadingOf(column, ";")),
        ]);
        foreach (Panel panel in table.Panels)
        {
            foreach (Row row in panel.Rows)
            {
                csv.Line([
                    table.Id,
                    .. panel.Levels,
                    .. row.Labels,
                    .. row.Fields.Select(field => field.Text ?? Numbers.Fixed(field.Number, field.Digits + 3)),
                ]);
            }
        }
    }
}
