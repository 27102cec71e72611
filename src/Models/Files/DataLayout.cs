using Sim.Models.Input;

namespace Sim.Models.Files;

/// <summary>One way to read a file as a table: a separator or sheet, and a header row.</summary>
/// <param name="Source">All rows of the file.</param>
/// <param name="Headings">The names of the columns, as they are written.</param>
/// <param name="FirstCase">The number of rows before the cases.</param>
/// <param name="Score">The evidence for this layout, the stronger kind first.</param>
internal sealed record DataLayout(
    TableSource Source,
    IReadOnlyList<string> Headings,
    int FirstCase,
    (int Matches, int FittingRows) Score
)
{
    private const int RowsSniffed = 60;

    /// <summary>With this many matches, the faults of the other ways to read the file do not matter.</summary>
    private const int ConvincingMatches = 2;

    /// <summary>The layout that shows most of the expected names or, where names are given, fits them best.</summary>
    public static DataLayout Choose(
        Place place,
        IReadOnlyList<TableSource> sources,
        IReadOnlyCollection<string> expectedNames,
        IReadOnlyList<string>? givenNames
    )
    {
        DataLayout? Sniff(TableSource source) =>
            givenNames is null ? WithHeader(source, expectedNames) : WithGivenNames(source, givenNames);

        var faults = new Faults();
        IEnumerable<DataLayout?> sniffed = sources.Select(source => faults.Try(() => Sniff(source)));
        DataLayout[] layouts = [.. sniffed.OfType<DataLayout>().OrderByDescending(layout => layout.Score)];
        if (layouts.Length == 0)
        {
            faults.ThrowIfAny();
            throw place.Fault("the file needs a header row and at least one case.");
        }
        DataLayout best = layouts[0];
        if (best.Score.Matches < Math.Min(ConvincingMatches, expectedNames.Count))
        {
            faults.ThrowIfAny();
        }

        bool isSheet = best.Source.Separator is null;
        if (isSheet && layouts.Length > 1 && layouts[1].Score.Matches == best.Score.Matches)
        {
            throw place.Fault(
                "more than one sheet could hold the data. Save the one that you mean as a file of its own."
            );
        }
        return best;
    }

    private static DataLayout? WithGivenNames(TableSource source, IReadOnlyList<string> names)
    {
        RawRow[] firstRows = [.. source.Rows.Take(RowsSniffed)];

        // The file may have a header after all; it is then passed over.
        bool hasHeader =
            firstRows.Length > 0 && firstRows[0].Cells.Take(names.Count).Select(Names.Plain).SequenceEqual(names);
        int firstCase = hasHeader ? 1 : 0;
        if (firstRows.Length <= firstCase)
        {
            return null;
        }
        int fitting = CountFitting(firstRows.Skip(firstCase), names.Count, spareCells: 0);
        return new DataLayout(source, names, firstCase, (fitting, firstRows[firstCase].Filled));
    }

    private static DataLayout? WithHeader(TableSource source, IReadOnlyCollection<string> expectedNames)
    {
        RawRow[] firstRows = [.. source.Rows.Take(RowsSniffed)];
        List<DataLayout> layouts = [];
        foreach ((int index, RawRow header) in firstRows.Take(source.HasOnlyCases ? 1 : RowsSniffed).Index())
        {
            int firstCase = index + 1;
            if (firstCase < firstRows.Length || firstRows.Length == 1)
            {
                // The spare cell is for a row name.
                int width = header.Filled;
                int fitting = width > 1 ? CountFitting(firstRows.Skip(firstCase), width, spareCells: 1) : 0;
                int matches = header.Cells.Select(Names.Plain).Intersect(expectedNames).Count();
                layouts.Add(new DataLayout(source, header.Cells[..width], firstCase, (matches, fitting)));
            }
        }
        return layouts.MaxBy(layout => layout.Score);
    }

    private static int CountFitting(IEnumerable<RawRow> rows, int width, int spareCells) =>
        rows.Count(row => row.Cells.Length >= width && row.Filled <= width + spareCells);
}
