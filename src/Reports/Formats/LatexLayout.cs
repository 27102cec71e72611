namespace Sim.Reports.Formats;

/// <summary>
/// Fits a table to the 345 points of LaTeX's article class: by smaller type, then by wrapping long text, then by
/// continuing its columns in further tables. Widths are upper bounds for Computer Modern.
/// </summary>
/// <param name="Table">Some of the columns.</param>
/// <param name="IsSmall">Whether it needs the smaller type.</param>
internal sealed record LatexLayout(Table Table, bool IsSmall)
{
    private const double PageWidth = 345;

    /// <summary>In points, the em of \small and of \scriptsize, and the space between their columns.</summary>
    private const double UsualEm = 9.25;
    private const double SmallEm = 7.98;
    private const double UsualGap = 12;
    private const double SmallGap = 4;

    /// <summary>In the smaller type, a wider text is wrapped.</summary>
    private const double WidestText = 120;

    private double Em => IsSmall ? SmallEm : UsualEm;

    private double Gap => IsSmall ? SmallGap : UsualGap;

    private double WrapAt =>
        IsSmall
            ? Math.Min(WidestText, PageWidth / (Table.RowDimensions.Count + 1) - SmallGap)
            : double.PositiveInfinity;

    public static List<LatexLayout> Of(Table table)
    {
        var usual = new LatexLayout(table, IsSmall: false);
        return usual.Width() <= PageWidth ? [usual] : Split(table);
    }

    /// <summary>The width to wrap a column's texts at, or null if they fit.</summary>
    public double? WrapOf(IEnumerable<string> texts) => texts.Any(text => WidthOf(text) > WrapAt) ? WrapAt : null;

    /// <summary>The same for a heading over all columns.</summary>
    public double? WrapOfPanel(string heading) => WidthOf(heading) * 1.1 > PageWidth - Gap ? PageWidth - Gap : null;

    public IEnumerable<string> LabelsOf(int column) =>
        Table.AllRows.Select(row => row.Labels[column]).Append(Table.RowDimensions[column]);

    public IEnumerable<string> FieldsOf(int column) => Table.AllRows.Select(row => row.Fields[column].ToString());

    /// <summary>As many columns as fit, ending with a whole group of them where one does.</summary>
    private static List<LatexLayout> Split(Table table)
    {
        LatexLayout Part(int first, int count) =>
            new(table.WithColumns([.. Enumerable.Range(first, count)]), IsSmall: true);
        if (table.Columns.Count <= 1)
        {
            return [new LatexLayout(table, IsSmall: true)];
        }
        List<LatexLayout> parts = [];
        for (int first = 0; first < table.Columns.Count; first += parts[^1].Table.Columns.Count)
        {
            int count = 1;
            while (first + count < table.Columns.Count && Part(first, count + 1).Width() <= PageWidth)
            {
                count++;
            }
            IEnumerable<int> groupEnds = table.Spans(0).Select(span => span.First + span.Span - first);
            parts.Add(Part(first, groupEnds.LastOrDefault(end => end > 0 && end <= count, count)));
        }
        return parts;
    }

    private static double EmsOf(char c) =>
        c switch
        {
            'i' or 'l' or '.' or ',' or ':' or ';' or '\'' or '[' or ']' or '|' or '!' => 0.29,
            ' ' or 'f' or 'j' => 0.35,
            't' or 'r' or 's' or '(' or ')' => 0.41,
            'c' or 'e' or 'z' => 0.45,
            >= '0' and <= '9' or 'a' or 'g' or 'o' or '*' => 0.5,
            'm' or 'w' or '%' or '-' or '=' or '+' or '~' or '<' or '>' or '&' or '#' or '@' => 0.84,
            'M' or 'W' => 1.03,
            >= 'a' and <= 'z' => 0.56,
            _ => 0.79,
        };

    private double WidthOf(string text) => Em * text.Sum(EmsOf);

    private double Widest(IEnumerable<string> texts) =>
        Math.Min(WrapAt, texts.Select(WidthOf).DefaultIfEmpty().Max()) + Gap;

    private double Width()
    {
        double labels = Enumerable.Range(0, Table.RowDimensions.Count).Sum(column => Widest(LabelsOf(column)));
        double[] fields = [.. Enumerable.Range(0, Table.Columns.Count).Select(column => Widest(FieldsOf(column)))];

        // TeX gives what a heading lacks to the last column under it.
        for (int level = Table.ColumnDimensions.Count - 1; level >= 0; level--)
        {
            foreach ((string text, int first, int span) in Table.Spans(level))
            {
                fields[first + span - 1] += Math.Max(0, Widest([text]) - fields[first..(first + span)].Sum());
            }
        }
        return labels + fields.Sum();
    }
}
