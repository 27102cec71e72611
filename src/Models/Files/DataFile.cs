using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Models.Files;

/// <summary>
/// A user's table of cases, as people and programs save it. The separator, the sheet and the header row are those that
/// show most of the names that the analysis asks for. Whatever could be read in two ways is refused.
/// </summary>
internal sealed class DataFile
{
    private const int MostNotesReported = 3;
    private const int LongestCellShown = 40;

    /// <summary>A lone cell with a space and more letters than this is a sentence.</summary>
    private const int MostLettersOfValue = 5;

    private static readonly string[] TotalWords =
    [
        "total",
        "totals",
        "grand total",
        "sum",
        "mean",
        "average",
        "summe",
        "gesamt",
    ];

    private readonly Place place;
    private readonly DataFileOptions options;
    private readonly IEnumerable<RawRow> body;
    private readonly Action<string> warn;

    /// <summary>1 where each row starts with one of R's row names, which has no heading.</summary>
    private readonly int shift;

    public DataFile(
        string path,
        IReadOnlyCollection<string> expectedNames,
        DataFileOptions options,
        Action<string> warn
    )
    {
        place = new Place(path);
        this.options = options;
        this.warn = warn;
        DataLayout layout = DataLayout.Choose(path, expectedNames, options.Names);
        Names = layout.Names;
        body = layout.Rows.Skip(layout.FirstCase);
        if (options.Names is not null)
        {
            return;
        }
        if (Names.All(LooksLikeValue))
        {
            throw place.Fault(
                "the file has no header row. Name its columns with --names, as in --names 'x1..x8 y1..y8'."
            );
        }
        shift = HasRowNames() ? 1 : 0;
        if (shift == 1 && body.Select(row => row.Cells[0]).FirstRepeated() is string twice)
        {
            throw place.Fault(
                "the rows have one value more than the header has names, and the first cannot be a row name, "
                    + $"since '{twice}' occurs twice. Add the missing name."
            );
        }
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The cases, with a cell for each name.</summary>
    public IEnumerable<RawRow> Cases => body.Where(row => !IsNote(row)).Select(NamedCells);

    /// <summary>The named columns that hold numbers, and nothing else but missing values.</summary>
    public IEnumerable<string> NumericNames()
    {
        NumberReader reader = NewReader();
        var hasNumber = new bool[Names.Count];
        var hasText = new bool[Names.Count];
        foreach (RawRow row in Cases)
        {
            foreach ((int j, string cell) in row.Cells.Index())
            {
                if (reader.IsMissing(cell))
                {
                    continue;
                }
                bool isNumber = NumberReader.CouldBeNumber(cell);
                hasNumber[j] |= isNumber;
                hasText[j] |= !isNumber;
            }
        }
        return Names.Where((name, j) => name.Length > 0 && hasNumber[j] && !hasText[j]);
    }

    public bool IsMissing(string cell) => NewReader().IsMissing(cell);

    public DataSet Read(IReadOnlyList<string> variables)
    {
        int[] columns = [.. variables.Select(ColumnOf)];
        NumberReader reader = NewReader();
        int count = Survey(columns, reader);
        char mark = options.DecimalMark ?? reader.DecimalMark(place);
        if (count == 0)
        {
            throw place.Fault("the file has a header but no cases.");
        }
        var values = new Matrix(count, columns.Length);
        foreach ((int i, RawRow row) in Cases.Index())
        {
            for (int j = 0; j < columns.Length; j++)
            {
                string cell = row.Cells[columns[j]];
                values[i, j] = reader.Parse(cell, mark) ?? throw NotANumber(cell, variables[j], row);
            }
        }
        var data = new DataSet(variables, values);
        WarnOfDoubts(data);
        return data;
    }

    private static bool LooksLikeValue(string cell) =>
        Numbers.TryParse(cell, out _) || cell is "" or "." or "*" or "NA";

    private static bool IsTotalWord(string cell) =>
        TotalWords.Contains(cell.TrimEnd(':'), StringComparer.OrdinalIgnoreCase);

    private NumberReader NewReader() => new(options.MissingCodes ?? []);

    private Place PlaceOf(RawRow row) => place with { Line = row.Line };

    private bool HasRowNames() =>
        body.All(row => row.Cells.Length > Names.Count) && body.Any(row => row.Filled == Names.Count + 1);

    /// <summary>A comment, or a sentence alone in a row.</summary>
    private bool IsNote(RawRow row)
    {
        if (Names.Count <= 1 || row.Filled != 1)
        {
            return false;
        }
        string text = row.Cells[0];
        bool isSentence = text.Contains(' ') && text.Count(char.IsLetter) > MostLettersOfValue;
        return text.StartsWith('#') || isSentence;
    }

    private RawRow NamedCells(RawRow row)
    {
        int width = Names.Count + shift;
        if (row.Cells.Length < width || row.Filled > width)
        {
            throw PlaceOf(row)
                .Fault(
                    $"the row has {row.Cells.Length - shift} values, but there are {Names.Count} names. "
                        + "Look for a missing or extra separator, such as a decimal comma that is not in quotes."
                );
        }
        return row with { Cells = row.Cells[shift..width] };
    }

    private int ColumnOf(string name)
    {
        if (Names.Count(other => other == name) > 1)
        {
            throw place.Fault($"two columns are called '{name}'. Rename one.");
        }
        return Names.Find(name, place);
    }

    /// <summary>Counts the cases, shows the reader their cells, and refuses a last row of totals.</summary>
    private int Survey(int[] columns, NumberReader reader)
    {
        int count = 0;
        RawRow? last = null;
        foreach (RawRow row in Cases)
        {
            count++;
            TableSources.CheckSize((long)count * columns.Length, place);
            foreach (int column in columns)
            {
                reader.Note(row.Cells[column], row.Line);
            }
            last = row;
        }
        if (last?.Cells.FirstOrDefault(IsTotalWord) is string word)
        {
            throw PlaceOf(last)
                .Fault($"the last row says '{word}', so it seems to be a summary and not a case. Remove it.");
        }
        return count;
    }

    private InputException NotANumber(string cell, string variable, RawRow row)
    {
        string shown = cell.Length > LongestCellShown ? cell[..LongestCellShown] + "..." : cell;
        return PlaceOf(row)
            .Fault(
                $"'{shown}' in the column {variable} is not a number. "
                    + "Correct it or, if it means a missing value, declare it with --missing."
            );
    }

    private void WarnOfDoubts(DataSet data)
    {
        foreach (RawRow note in body.Where(IsNote).Take(MostNotesReported))
        {
            warn($"{place}: line {note.Line} is text and not a case, and is left out.");
        }
        foreach (string warning in MissingCodes.Undeclared(data))
        {
            warn($"{place}: {warning}");
        }
    }
}
