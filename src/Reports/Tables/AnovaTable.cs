using Sim.Reports.Formats;
using Sim.Simulation.Summaries;
using Sim.Simulation.Tables;

namespace Sim.Reports.Tables;

/// <summary>The table of an analysis of variance, from the effects stored with the summary.</summary>
internal static class AnovaTable
{
    public static Table Build(TableSpec spec, Results results)
    {
        List<Row> rows = Rows(spec, results);
        List<string?> notes = [spec.Note];
        if (rows.Count < spec.Targets.Count * spec.Anova!.Effects.Length)
        {
            notes.Add(
                "An effect is shown only if it varies and at least three replications are stored and usable "
                    + "in all its cells."
            );
        }
        notes.Add(StatusTables.UnfinishedNote(results.Summary));
        return Table.Plain([TableSpec.Target, "effect"], ["F", "df1", "df2", "eta2"], rows) with
        {
            Id = spec.Id,
            Title = spec.Heading,
            Notes = [.. notes.OfType<string>()],
        };
    }

    private static List<Row> Rows(TableSpec spec, Results results)
    {
        AnovaSpec anova = spec.Anova!;
        Slice whole = new TableLayout(spec, results.Study.Grid).Whole;
        List<AnovaRow> stored = results.Summary.Notes.Anovas;
        List<Row> rows = [];
        foreach (string target in spec.Targets.Select(node => node.Text))
        {
            foreach (string[] effect in anova.Effects)
            {
                string? key = AnovaRow.KeyOf(whole.Cells, whole.Methods, target, effect);
                AnovaRow? found = stored.Find(row => row.Key == key && row.Between == anova.BetweenText);
                if (found is not null)
                {
                    rows.Add(new Row([target, string.Join(" x ", effect)], FieldsOf(found)));
                }
            }
        }
        return rows;
    }

    private static Field[] FieldsOf(AnovaRow row) =>
        [Field.Of(row.F.Value, 2), Field.Of(row.Df1, 0), Field.Of(row.Df2, 0), Field.Of(row.Eta2.Value, 3)];
}
