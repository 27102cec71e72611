using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Models.Files;

/// <summary>What a user can say about a data file.</summary>
/// <param name="Names">The column names of a file without a header.</param>
/// <param name="MissingCodes">Values that mean missing, besides the usual words.</param>
/// <param name="DecimalMark">A point or a comma; null to tell from the numbers.</param>
internal sealed record DataFileOptions(
    IReadOnlyList<string>? Names = null,
    IReadOnlyList<string>? MissingCodes = null,
    char? DecimalMark = null
);

/// <summary>
/// A user's table of cases, as people and programs save it. The separator, the sheet and the header row are those that
/// show most of the names that the analysis asks for. Whatever could be read in two ways is refused.
/// </summary>
internal sealed class DataFile
{
    private const int RowsSniffed = 60;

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
        (place, this.options, this.warn) = (new Place(path), options, warn);
        var faults = new Faults();
        IReadOnlyList<IEnumerable<RawRow>> sources = TableSources.Of(path, expectedNames);
        Layout[] layouts =
        [
            .. sources
                .Select(rows => faults.Try(() => Sniff(rows, expectedNames)))
                .OfType<Layout>()
                .OrderByDescending(layout => layout.Score),
        ];
        if (layouts.Length == 0 || layouts[0].Score.Matches < Math.Min(2, expectedNames.Count))
        {
            faults.ThrowIfAny();
        }
        Layout best = layouts.FirstOrDefault()
            ?? throw place.Fault("the file needs a header row and at least one case.");
        if (best.Rows is List<RawRow> && layouts.Length > 1 && layouts[1].Score.Matches == best.Score.Matches)
        {
            throw place.Fault(
                "more than one sheet could hold the data. Save the one that you mean as a file of its own."
            );
        }
        (Names, body) = (best.Names, best.Rows.Skip(best.FirstCase));
        if (
            options.Names is null
            && Names.All(name => Numbers.TryParse(name, out _) || name is "" or "." or "*" or "NA")
        )
        {
            throw place.Fault(
                "the file has no header row. Name its columns with --names, as in --names 'x1..x8 y1..y8'."
            );
        }
        shift =
            options.Names is null
            && body.All(row => row.Cells.Length > Names.Count)
            && body.Any(row => row.Filled == Names.Count + 1)
                ? 1
                : 0;
        if (shift == 1 && body.Select(row => row.Cells[0]).FirstRepeated() is string twice)
        {
            throw place.Fault(
                $"the rows have one value more than the header has names, and the first cannot be a row name, since '{twice}' occurs twice. Add the missing name."
            );
        }
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The cases, with a cell for each name.</summary>
    public IEnumerable<RawRow> Cases =>
        body.Where(row => !IsNote(row))
            .Select(row =>
                row.Cells.Length >= Names.Count + shift && row.Filled <= Names.Count + shift
                    ? row with
                    {
                        Cells = row.Cells[shift..(Names.Count + shift)],
                    }
                    : throw (place with { Line = row.Line }).Fault(
                        $"the row has {row.Cells.Length - shift} values, but there are {Names.Count} names. Look for a missing or extra separator, such as a decimal comma that is not in quotes."
                    )
            );

    /// <summary>The named columns that hold numbers, and nothing else but missing values.</summary>
    public IEnumerable<string> NumericNames()
    {
        var reader = new NumberReader(options.MissingCodes ?? []);
        (bool[] hasNumber, bool[] hasText) = (new bool[Names.Count], new bool[Names.Count]);
        foreach (
            (int j, string cell) in Cases
                .SelectMany(row => row.Cells.Index())
                .Where(cell => !reader.IsMissing(cell.Item))
        )
        {
            (NumberReader.CouldBeNumber(cell) ? hasNumber : hasText)[j] = true;
        }
        return Names.Where((name, j) => name.Length > 0 && hasNumber[j] && !hasText[j]);
    }

    public bool IsMissing(string cell) => new NumberReader(options.MissingCodes ?? []).IsMissing(cell);

    public DataSet Read(IReadOnlyList<string> variables)
    {
        int[] columns =
        [
            .. variables.Select(name =>
                Names.Count(other => other == name) > 1
                    ? throw place.Fault($"two columns are called '{name}'. Rename one.")
                    : Names.Find(name, place)
            ),
        ];
        var reader = new NumberReader(options.MissingCodes ?? []);
        (int count, RawRow? last) = (0, null);
        foreach (RawRow row in Cases)
        {
            TableSources.CheckSize((long)++count * columns.Length, place);
            Array.ForEach(columns, column => reader.Note(row.Cells[column], row.Line));
            last = row;
        }
        if (
            last?.Cells.FirstOrDefault(cell => TotalWords.Contains(cell.TrimEnd(':'), StringComparer.OrdinalIgnoreCase))
            is string word
        )
        {
            throw (place with { Line = last.Line }).Fault(
                $"the last row says '{word}', so it seems to be a summary and not a case. Remove it."
            );
        }
        char mark = options.DecimalMark ?? reader.DecimalMark(place);
        var values = new Matrix(
            count > 0 ? count : throw place.Fault("the file has a header but no cases."),
            columns.Length
        );
        foreach ((int i, RawRow row) in Cases.Index())
        {
            for (int j = 0; j < columns.Length; j++)
            {
                values[i, j] = reader.Parse(row.Cells[columns[j]], mark)
                    ?? throw (place with { Line = row.Line }).Fault(
                        $"'{Shortened(row.Cells[columns[j]])}' in the column {variables[j]} is not a number. Correct it or, if it means a missing value, declare it with --missing."
                    );
            }
        }
        var data = new DataSet(variables, values);
        foreach (
            string warning in body.Where(IsNote)
                .Take(3)
                .Select(row => $"line {row.Line} is text and not a case, and is left out.")
                .Concat(MissingCodes.Undeclared(data))
        )
        {
            warn($"{place}: {warning}");
        }
        return data;
    }

    private static string Shortened(string cell) => cell.Length > 40 ? cell[..40] + "..." : cell;

    /// <summary>A comment, or a sentence alone in a row.</summary>
    private bool IsNote(RawRow row) =>
        Names.Count > 1
        && row.Filled == 1
        && (row.Cells[0].StartsWith('#') || (row.Cells[0].Contains(' ') && row.Cells[0].Count(char.IsLetter) > 5));

    private Layout? Sniff(IEnumerable<RawRow> rows, IReadOnlyCollection<string> expectedNames)
    {
        RawRow[] top = [.. rows.Take(RowsSniffed)];
        int Fitting(int first, int width) =>
            top.Skip(first)
                .Count(row => row.Cells.Length >= width && row.Filled <= width + (options.Names is null ? 1 : 0));
        if (options.Names is IReadOnlyList<string> given)
        {
            // The file may have a header after all; it is then passed over.
            int first = top.Length > 0 && top[0].Cells.Take(given.Count).SequenceEqual(given) ? 1 : 0;
            return top.Length > first
                ? new Layout(rows, given, first, (Fitting(first, given.Count), top[first].Filled))
                : null;
        }
        return top.Select(
                (row, i) =>
                    new Layout(
                        rows,
                        row.Cells[..row.Filled],
                        i + 1,
                        (row.Cells.Intersect(expectedNames).Count(), row.Filled > 1 ? Fitting(i + 1, row.Filled) : 0)
                    )
            )
            .Where(layout => layout.FirstCase < top.Length || top.Length == 1)
            .MaxBy(layout => layout.Score);
    }

    private sealed record Layout(
        IEnumerable<RawRow> Rows,
        IReadOnlyList<string> Names,
        int FirstCase,
        (int Matches, int FittingRows) Score
    );
}
