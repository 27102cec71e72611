namespace Sim.Models.Files;

/// <summary>Finds the rows of question texts, units or import ids that survey tools put under the header.</summary>
internal static class LabelRows
{
    private const int MostRows = 3;
    private const int RowsSniffed = 200;

    /// <summary>How many of the first rows are labels.</summary>
    public static int Count(IEnumerable<RawRow> body, NumberReader reader)
    {
        RawRow[] rows = [.. body.Take(RowsSniffed)];
        RawRow[] first = [.. rows.Take(MostRows)];

        // Qualtrics ends its labels with a row of import ids.
        int importIds = Array.FindIndex(first, HasImportIds);
        if (importIds >= 0)
        {
            return importIds + 1;
        }
        int width = first.Length > 0 ? first.Max(row => row.Cells.Length) : 0;
        int[] numeric = [.. Enumerable.Range(0, width).Where(IsNumeric)];
        return first.TakeWhile(IsLabels).Count();

        bool IsText(string cell) => !reader.IsMissing(cell) && !NumberReader.CouldBeNumber(cell);

        // Text that is also found further down is an answer, such as "refused".
        bool IsNumeric(int column) =>
            rows.Any(row => NumberReader.CouldBeNumber(CellOf(row, column)))
            && !rows.Skip(MostRows).Any(row => row.Filled > 1 && IsText(CellOf(row, column)));

        bool IsLabels(RawRow row)
        {
            int labelled = numeric.Count(column => IsText(CellOf(row, column)));
            return labelled > 0 && 2 * labelled >= numeric.Length && !row.Cells.Any(NumberReader.CouldBeNumber);
        }
    }

    private static string CellOf(RawRow row, int column) => column < row.Cells.Length ? row.Cells[column] : "";

    private static bool HasImportIds(RawRow row) =>
        row.Cells.Any(cell => cell.StartsWith('{') && cell.Contains("ImportId", StringComparison.Ordinal));
}
