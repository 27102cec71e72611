using Sim.Simulation.Summaries;
using Sim.Simulation.Tables;

namespace Sim.Reports.Tables;

/// <summary>The table of an analysis of variance, from the effects stored with the summary.</summary>
internal static class AnovaTable
{
    public static Table Build(TableSpec spec, Results results)
    {
        Slice whole = new TableLayout(spec, results.Study.Grid).Whole;
        AnovaRow? Find(string target, string[] effect) =>
            results.Summary.Notes.Anovas.Find(row =>
                row.Key == AnovaRow.KeyOf(whole.Cells, whole.Methods, target, effect)
                && row.Between == spec.Anova!.BetweenText
            );
        Row[] rows =
        [
            .. from target in spec.Targets
            from effect in spec.Anova!.Effects
            let row = Find(target.Text, effect)
            where row is not null
            select new Row(
                [target.Text, string.Join(" x ", effect)],
                [Field.Of(row.F.Value, 2), Field.Of(row.Df1, 0), Field.Of(row.Df2, 0), Field.Of(row.Eta2.Value, 3)]
            ),
        ];
        string?[] notes =
        [
            spec.Note,
            rows.Length < spec.Targets.Count * spec.Anova!.Effects.Length
                ? "An effect is shown only if it varies and at least three replications are stored and usable in all its cells."
                : null,
            StudyTables.UnfinishedNote(results.Summary),
        ];
        return Table.Plain([TableSpec.Target, "effect"], ["F", "df1", "df2", "eta2"], rows) with
        {
            Id = spec.Id,
            Title = spec.Heading,
            Notes = [.. notes.OfType<string>()],
        };
    }
}
