using Sim.Models.Input;
using Sim.Reports.Formats;

namespace Sim.Reports.Comparison;

/// <summary>The verdicts, value by value and counted.</summary>
internal static class ComparisonTables
{
    private const string Firm = "firm";

    private static readonly string[] Words = [Verdict.Agrees, Verdict.Differs, Verdict.Misprint, Verdict.NotRun];
    private static readonly string[] KeyColumns = ["table", "measure", "method", "target", "cell"];
    private static readonly string[] ValueColumns = ["published", "ours", "mcse", "z", "verdict", "flag", "reason"];

    public static void WriteCsv(IEnumerable<Verdict> verdicts, TextWriter output)
    {
        var csv = new CsvWriter(output);
        csv.Line([.. KeyColumns, .. ValueColumns]);
        foreach (Verdict verdict in verdicts)
        {
            PublishedValue printed = verdict.Published;
            csv.Texts(KeyOf(printed)).Texts(Numbers.Fixed(printed.Value, printed.Digits));
            csv.Numbers(verdict.Ours.Value, verdict.Ours.Mcse, verdict.Z);
            csv.Line(verdict.Word, printed.Flag, verdict.Reason);
        }
    }

    /// <summary>The reasons are numbered, and given once in the notes.</summary>
    public static Table Values(IReadOnlyList<Verdict> verdicts)
    {
        List<string> reasons = [.. verdicts.Select(each => each.Reason).Where(reason => reason.Length > 0).Distinct()];
        return Table.Plain(KeyColumns, ValueColumns, verdicts.Select(verdict => ValueRow(verdict, reasons))) with
        {
            Title = "Published values beside ours",
            Notes = [.. reasons.Select((reason, i) => $"({i + 1}) {reason}")],
            GroupsLabels = false,
        };
    }

    public static Table Counts(IReadOnlyList<Verdict> verdicts)
    {
        var byTable = verdicts.GroupBy(verdict => verdict.Published.Table);
        Row[] rows = [.. byTable.SelectMany(table => CountRows(table.Key, table)), .. CountRows("all", verdicts)];
        return Table.Plain(["table", "values"], Words, rows) with { Title = "Verdicts" };
    }

    /// <summary>Names each value for which only some cells, methods or terms have a result.</summary>
    public static IEnumerable<string> Warnings(IEnumerable<Verdict> verdicts)
    {
        foreach (Verdict verdict in verdicts.Where(verdict => verdict.IsPartial))
        {
            string entry = string.Join(", ", KeyOf(verdict.Published).Where(key => key.Length > 0));
            yield return $"Only some cells, methods or terms have a value for [{entry}].";
        }
    }

    private static Row ValueRow(Verdict verdict, List<string> reasons)
    {
        PublishedValue printed = verdict.Published;
        return new Row(
            KeyOf(printed),
            [
                Field.Of(printed.Value, printed.Digits),
                Field.Of(verdict.Ours.Value, printed.Digits + 1),
                Field.Of(verdict.Ours.Mcse, printed.Digits + 1),
                Field.Of(verdict.Z, 1),
                verdict.Word,
                printed.Flag,
                verdict.Reason.Length > 0 ? $"({reasons.IndexOf(verdict.Reason) + 1})" : "",
            ]
        );
    }

    /// <summary>A row for the firm values, then one for each flag.</summary>
    private static IEnumerable<Row> CountRows(string table, IEnumerable<Verdict> verdicts)
    {
        var kinds = verdicts.GroupBy(verdict => verdict.Published.IsFirm ? Firm : verdict.Published.Flag);
        foreach (var kind in kinds.OrderBy(each => each.Key != Firm).ThenBy(each => each.Key, StringComparer.Ordinal))
        {
            yield return new Row([table, kind.Key], [.. Words.Select(word => Field.Of(Count(kind, word), 0))]);
        }
    }

    private static int Count(IEnumerable<Verdict> verdicts, string word) =>
        verdicts.Count(verdict => verdict.Word == word);

    private static string[] KeyOf(PublishedValue value) =>
        [value.Table, value.Measure, value.Method, value.Target, value.Cell];
}
