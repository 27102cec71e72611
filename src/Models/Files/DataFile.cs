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

    private readonly DataLayout layout;
    private readonly RawRow[] labels = [];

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
        IReadOnlyList<TableSource> sources = TableSources.Of(path, expectedNames, options.Encoding, warn);
        layout = DataLayout.Choose(place, sources, expectedNames, options.Names);
        Headings = layout.Headings;
        Names = [.. Headings.Select(Input.Names.Plain)];
        body = layout.Source.Rows.Skip(layout.FirstCase);
        if (layout.Source.HasOnlyCases && layout.FirstCase == 0)
        {
            throw place.Fault("this file names its columns itself. Leave out --names.");
        }
        if (options.Names is not null || layout.Source.HasOnlyCases)
        {
            return;
        }
        if (Names.All(LooksLikeValue))
        {
            throw place.Fault(
                "the file has no header row. Name its columns with --names, as in --names x1..x8,y1..y8."
            );
        }
        labels = [.. body.Take(LabelRows.Count(body, NewReader()))];
        body = body.Skip(labels.Length);
        shift = HasRowNames() ? 1 : 0;
        if (shift == 1 && body.Select(row => row.Cells[0]).FirstRepeated() is string twice)
        {
            throw place.Fault(
                "the rows have one value more than the header has names, and the first cannot be a row name, "
                    + $"since '{twice}' occurs twice. Add the missing name."
            );
        }
        if (shift == 1)
        {
            Headings = ["", .. Headings];
            Names = ["", .. Names];
        }
    }

    /// <summary>The names of the columns, as models and flags give them. One may be empty.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The names as the file spells them.</summary>
    public IReadOnlyList<string> Headings { get; }

    /// <summary>Null unless the file is text.</summary>
    public char? Separator => layout.Source.Separator;

    /// <summary>The cases, with a cell for each name.</summary>
    public IEnumerable<RawRow> Cases => body.Where(row => !IsNote(row)).Select(NamedCells);

    public IReadOnlyList<ColumnContents> Contents => field ??= ReadContents();

    public static string Shortened(string cell) =>
        cell.Length > LongestCellShown ? cell[..LongestCellShown] + "..." : cell;

    /// <summary>The named columns that hold numbers, and nothing else but missing values.</summary>
    public IEnumerable<string> NumericNames() => Names.Where((name, j) => name.Length > 0 && Contents[j].IsNumeric);

    public NumberReader NewReader() => new(options.MissingCodes ?? []);

    /// <summary>The decimal mark that the user gave or that these columns show; null if neither.</summary>
    public char? ShownMark(IReadOnlyList<string> variables) => Survey([.. variables.Select(ColumnOf)]).Mark;

    /// <param name="name">A column's name.</param>
    /// <param name="naming">What names it.</param>
    public int ColumnOf(string name, Place naming)
    {
        if (Names.Count(other => other == name) > 1)
        {
            throw place.Fault($"two columns are called '{name}'. Rename one.");
        }
        return Names.Find(name, naming);
    }

    /// <summary>The values, with a warning of whatever is doubtful in the file.</summary>
    public DataSet Read(IReadOnlyList<string> variables, IReadOnlyDictionary<string, string[]>? nominal = null)
    {
        DataSet data = Values(variables, nominal);
        WarnOfDoubts(data);
        foreach (
            string doubt in nominal?.SelectMany(each =>
                TextColumns
                    .Doubts(each.Key, each.Value, "categories")
                    .Concat(TextColumns.LookingMissing(each.Key, each.Value, NewReader()))
            )
                ?? []
        )
        {
            warn(doubt);
        }
        return data;
    }

    /// <param name="variables">The columns.</param>
    /// <param name="nominal">The labels of those that hold text, which are read as their positions from 1.</param>
    public DataSet Values(IReadOnlyList<string> variables, IReadOnlyDictionary<string, string[]>? nominal = null)
    {
        int[] columns = [.. variables.Select(ColumnOf)];
        string[]?[] labelsOf = [.. variables.Select(name => nominal?.GetValueOrDefault(name))];
        NumberReader reader = NewReader();
        (int count, char? shownMark) = Survey([.. columns.Where((_, j) => labelsOf[j] is null)]);
        char mark = shownMark ?? '.';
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
                if (labelsOf[j] is string[] own)
                {
                    values[i, j] = TextColumns.LabelOf(cell, reader) is string label
                        ? Array.IndexOf(own, label) + 1
                        : double.NaN;
                    continue;
                }
                if (mark == ',' && Separator is null && cell.Contains('.') && Numbers.TryParse(cell, out _))
                {
                    throw PlaceOf(row)
                        .Fault(
                            $"'{cell}' in the column {variables[j]} is stored with a decimal point. "
                                + "Leave out --decimal comma, and store any text with a comma as a number."
                        );
                }
                values[i, j] = reader.Parse(cell, mark) ?? throw NotANumber(cell, variables[j], row);
            }
        }
        return new DataSet(variables, values);
    }

    private static bool LooksLikeValue(string cell) =>
        Numbers.TryParse(cell, out _) || cell is "" or "." or "*" or "NA";

    private static bool LooksLikeCase(RawRow row) => row.Filled > 1 && row.Cells.Any(NumberReader.CouldBeNumber);

    private static bool IsTotalWord(string cell) =>
        TotalWords.Contains(cell.TrimEnd(':'), StringComparer.OrdinalIgnoreCase);

    private ColumnContents[] ReadContents()
    {
        NumberReader reader = NewReader();
        ColumnContents[] contents = [.. Names.Select(_ => new ColumnContents(reader))];
        foreach (RawRow row in Cases)
        {
            foreach ((int j, string cell) in row.Cells.Index())
            {
                contents[j].Add(cell, row.Line);
            }
        }
        return contents;
    }

    private Place PlaceOf(RawRow row) => place with { Line = row.Line };

    private bool HasRowNames() =>
        body.All(row => row.Cells.Length > Names.Count) && body.Any(row => row.Filled == Names.Count + 1);

    /// <summary>A comment, or a sentence alone in a row.</summary>
    private bool IsNote(RawRow row)
    {
        if (layout.Source.HasOnlyCases || Names.Count <= 1 || row.Filled != 1)
        {
            return false;
        }
        string text = row.Cells[0];
        bool isSentence = text.Contains(' ') && text.Count(char.IsLetter) > MostLettersOfValue;
        return text.StartsWith('#') || isSentence;
    }

    private RawRow NamedCells(RawRow row)
    {
        int width = Names.Count;
        if (row.Cells.Length < width || row.Filled > width)
        {
            throw PlaceOf(row)
                .Fault(
                    $"the row has {row.Cells.Length - shift} values, but there are {width - shift} names. "
                        + "Look for a missing or extra separator, such as a decimal comma that is not in quotes."
                );
        }
        return row.Take(width);
    }

    private int ColumnOf(string name) => ColumnOf(name, place);

    /// <summary>Counts the cases, finds the decimal mark, and refuses a last row of totals.</summary>
    private (int Count, char? Mark) Survey(int[] columns)
    {
        NumberReader reader = NewReader();
        int count = 0;
        RawRow? last = null;
        foreach (RawRow row in Cases)
        {
            count++;
            Limits.CheckDataValues((long)count * columns.Length, place);
            foreach (int column in columns)
            {
                reader.Note(row.Cells[column], row.Line);
            }
            last = row;
        }
        if (!layout.Source.HasOnlyCases && last?.Cells.FirstOrDefault(IsTotalWord) is string word)
        {
            throw PlaceOf(last)
                .Fault($"the last row says '{word}', so it seems to be a summary and not a case. Remove it.");
        }
        return (count, options.DecimalMark ?? reader.DecimalMark(place));
    }

    private InputException NotANumber(string cell, string variable, RawRow row)
    {
        return PlaceOf(row)
            .Fault(
                $"'{Shortened(cell)}' in the column {variable} is not a number. "
                    + "Correct it or, if it means a missing value, declare it with --missing."
            );
    }

    private void WarnOfSkipped(IEnumerable<RawRow> rows, string reason)
    {
        RawRow[] skipped = [.. rows];
        foreach (RawRow row in skipped.Take(MostNotesReported))
        {
            string start = Shortened(string.Join(", ", row.Cells[..row.Filled])).ReplaceLineEndings(" ");
            warn($"{place}: line {row.Line} {reason}, and is left out: '{start}'");
        }
        if (skipped.Length > MostNotesReported)
        {
            warn($"{place}: {skipped.Length} such lines are left out in all, the last being line {skipped[^1].Line}.");
        }
    }

    private void WarnOfDoubts(DataSet data)
    {
        IEnumerable<RawRow> above = layout.Source.Rows.Take(layout.FirstCase - 1);
        WarnOfSkipped(above.Where(LooksLikeCase), "lies above the header");
        WarnOfSkipped(labels, "holds labels and not a case");
        WarnOfSkipped(body.Where(IsNote), "is text and not a case");
        foreach (string warning in MissingCodes.Undeclared(data))
        {
            warn($"{place}: {warning}");
        }
    }
}
