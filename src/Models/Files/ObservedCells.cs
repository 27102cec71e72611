namespace Sim.Models.Files;

/// <summary>
/// The cells of a data file, for writing them out again. Text and digits stay as they came. Only the marks in numbers
/// change, so that all have a decimal point and none has its thousands grouped.
/// </summary>
internal sealed class ObservedCells
{
    private readonly RawRow[] cases;
    private readonly NumberReader reader;
    private readonly IReadOnlyList<ColumnContents> contents;

    /// <summary>The decimal mark of each column; null where its cells are left alone.</summary>
    private readonly char?[] marks;

    /// <param name="file">The data.</param>
    /// <param name="variables">The columns that were read as numbers.</param>
    public ObservedCells(DataFile file, IReadOnlyList<string> variables)
    {
        cases = [.. file.Cases];
        reader = file.NewReader();
        contents = file.Contents;
        char? shown = file.ShownMark(variables);
        char? ofOthers = shown ?? MarkOfOtherColumns(file);
        char? MarkOf(ColumnContents column, int j)
        {
            if (variables.Contains(file.Names[j]))
            {
                return shown ?? '.';
            }
            bool isRewritten = column.HasMarks && !column.IsMostlyText && column.ReadsWith(ofOthers ?? '.');

            // The numbers of a workbook or another binary file have a point already.
            isRewritten &= file.Separator is not null || !column.ReadsWith('.');
            return isRewritten ? ofOthers : null;
        }
        marks = [.. contents.Select(MarkOf)];
    }

    public int Rows => cases.Length;

    /// <summary>Null for a missing value. Among names and remarks, a word such as "Null" or "*" is text.</summary>
    public string? this[int row, int column]
    {
        get
        {
            string cell = cases[row].Cells[column];
            string written = cases[row].Written[column];
            if (contents[column].IsMostlyText)
            {
                return cell is "" or "NA" || reader.IsDeclaredMissing(cell) ? null : written;
            }
            if (marks[column] is char mark && NumberReader.WithPoint(cell, mark) is string number)
            {
                return reader.Parse(cell, mark) is double.NaN ? null : number;
            }
            return reader.IsMissing(cell) ? null : written;
        }
    }

    public IEnumerable<string?> Column(int column) => Enumerable.Range(0, Rows).Select(row => this[row, column]);

    /// <summary>Where commas separate the cells, "1,3" is more likely a list of choices than a number.</summary>
    private static char? MarkOfOtherColumns(DataFile file)
    {
        ColumnContents[] marked = [.. file.Contents.Where(column => column.IsNumeric && column.HasMarks)];
        bool needsComma = marked.Any(column => column.ReadsWith(',') && !column.ReadsWith('.'));
        bool needsPoint = marked.Any(column => column.ReadsWith('.') && !column.ReadsWith(','));
        if (needsPoint)
        {
            return '.';
        }
        return needsComma && file.Separator is not (null or ',') ? ',' : null;
    }
}
