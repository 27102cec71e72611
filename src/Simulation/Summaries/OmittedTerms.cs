using Sim.Simulation.Measures;

namespace Sim.Simulation.Summaries;

/// <summary>
/// Marks a group's row that averages only some of its terms. The mark is a further row, so that the summary keeps its
/// columns.
/// </summary>
internal static class OmittedTerms
{
    private const string Suffix = "_omitted_terms";

    public static string MeasureFor(string measure) => measure + Suffix;

    public static SummaryRow RowFor(SummaryRow average, int omitted) =>
        average with
        {
            Measure = MeasureFor(average.Measure),
            Measured = new Measured(omitted, Mcse: 0),
        };

    /// <summary>For a command that prints the summary's rows.</summary>
    public static IEnumerable<string> Warnings(Summary summary)
    {
        IEnumerable<SummaryRow> rows = summary.Cells.Values.SelectMany(cell => cell);
        IEnumerable<SummaryRow> marks = rows.Where(row => row.Measure.EndsWith(Suffix, StringComparison.Ordinal));
        foreach (IGrouping<(string?, string), SummaryRow> same in marks.GroupBy(row => (row.Method, row.Term!.Text)))
        {
            (string? method, string group) = same.Key;
            string measures = string.Join(", ", same.Select(row => row.Measure[..^Suffix.Length]).Distinct());
            yield return $"For {method}, the group '{group}' averages only some of its terms in: {measures}. "
                + $"The rows MEASURE{Suffix} give the cells and the number left out.";
        }
    }
}
