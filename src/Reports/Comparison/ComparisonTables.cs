using Sim.Models.Input;
using Sim.Reports.Formats;
using Sim.Reports.Tables;

namespace Sim.Reports.Comparison;

/// <summary>The verdicts, value by value and counted.</summary>
internal static class ComparisonTables
{
    private static readonly string[] Words = [Verdict.Agrees, Verdict.Differs, Verdict.Misprint, Verdict.NotRun];
    private static readonly string[] KeyColumns = ["table", "measure", "method", "target", "cell"];
    private static readonly string[] ValueColumns = ["published", "ours", "mcse", "z", "verdict", "flag", "reason"];

    public static void WriteCsv(IEnumerable<Verdict> verdicts, TextWriter output)
    {
        var csv = new CsvWriter(output);
        csv.Line([.. KeyColumns, .. ValueColumns]);
        foreach (Verdict v in verdicts)
        {
            csv.Texts(KeyOf(v.Published))
                .Texts(Numbers.Fixed(v.Published.Value, v.Published.Digits))
                .Numbers(v.Ours.Value, v.Ours.Mcse, v.Z)
                .Line(v.Word, v.Published.Flag, v.Reason);
        }
    }

    /// <summary>The reasons are numbered, and given once in the notes.</summary>
    public static Table Values(IReadOnlyList<Verdict> verdicts)
    {
        List<string> reasons = [.. verdicts.Select(v => v.Reason).Where(reason => reason.Length > 0).Distinct()];
        Row RowOf(Verdict v) =>
            new(
                KeyOf(v.Published),
                [
                    Field.Of(v.Published.Value, v.Published.Digits),
                    Field.Of(v.Ours.Value, v.Published.Digits + 1),
                    Field.Of(v.Ours.Mcse, v.Published.Digits + 1),
                    Field.Of(v.Z, 1),
                    v.Word,
                    v.Published.Flag,
                    v.Reason.Length > 0 ? $"({reasons.IndexOf(v.Reason) + 1})" : "",
                ]
            );
        return Table.Plain(KeyColumns, ValueColumns, verdicts.Select(RowOf)) with
        {
            Title = "Published values beside ours",
            Notes = [.. reasons.Select((reason, i) => $"({i + 1}) {reason}")],
            GroupsLabels = false,
        };
    }

    public static Table Counts(IReadOnlyList<Verdict> verdicts)
    {
        static Row RowOf(string table, string kind, IEnumerable<Verdict> some) =>
            new([table, kind], [.. Words.Select(word => Field.Of(some.Count(v => v.Word == word), 0))]);
        static IEnumerable<Row> RowsOf(string table, IEnumerable<Verdict> some) =>
            some.GroupBy(v => v.Published.IsFirm ? "firm" : v.Published.Flag)
                .OrderBy(kind => kind.Key != "firm")
                .ThenBy(kind => kind.Key, StringComparer.Ordinal)
                .Select(kind => RowOf(table, kind.Key, kind));
        return Table.Plain(
            ["table", "values"],
            Words,
            [
                .. verdicts.GroupBy(v => v.Published.Table).SelectMany(table => RowsOf(table.Key, table)),
                .. RowsOf("all", verdicts),
            ]
        ) with
        {
            Title = "Verdicts",
            Notes = [Headline(verdicts)],
        };
    }

    public static string Headline(IReadOnlyList<Verdict> verdicts)
    {
        int judged = verdicts.Count(v => v.Published.IsFirm && v.Word != Verdict.NotRun),
            agreeing = verdicts.Count(v => v.Published.IsFirm && v.Word == Verdict.Agrees);
        string firm =
            judged == 0
                ? "No firm value has been run."
                : $"{agreeing} of the {judged} firm values that were run agree ({Numbers.Fixed(100.0 * agreeing / judged, 1)}%).";
        Verdict[] doubtful =
        [
            .. verdicts.Where(v => !v.Published.IsFirm && v.Word is Verdict.Agrees or Verdict.Differs),
        ];
        return doubtful.Length == 0
            ? firm
            : $"{firm} Of {doubtful.Length} doubtful ones, {doubtful.Count(v => v.Word == Verdict.Agrees)} agree.";
    }

    private static string[] KeyOf(PublishedValue value) =>
        [value.Table, value.Measure, value.Method, value.Target, value.Cell];
}
