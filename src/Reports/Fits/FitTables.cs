using Sim.Estimators.Analyses;
using Sim.Estimators.Normal;
using Sim.Models.Sem;
using Sim.Reports.Formats;

namespace Sim.Reports.Fits;

/// <summary>Fits for a person to read, in the order of lavaan's summary, with the methods side by side.</summary>
internal static class FitTables
{
    private const int PatternsShown = 8;

    public static IEnumerable<Table> Of(Sample sample, IReadOnlyList<NamedFit> fits)
    {
        Analysis analysis = sample.Analysis;
        Table[] OfModel(string suffix, IReadOnlyList<NamedFit> own, ParameterTable? model) =>
            [
                FitOverview.Of("Fit" + suffix, own, model),
                new EstimateTable(own, model, analysis.Reporting).Build("Estimates" + suffix),
            ];
        if (analysis.Named is not NamedModels named)
        {
            return [Patterns(sample), .. OfModel("", fits, analysis.Model)];
        }
        NamedFit[] Under(string name) => [.. fits.Select(fit => fit.Under(name))];
        string TitleOf(ModelComparison pair) =>
            $"Test of {named.Models[pair.Restricted].Name} against {named.Models[pair.General].Name}";
        return
        [
            Patterns(sample),
            .. named.Models.SelectMany(model => OfModel($" of {model.Name}", Under(model.Name), model.Table)),
            .. named.Comparisons.Select(pair => FitOverview.OfDifference(TitleOf(pair), Under(pair.Name))),
        ];
    }

    private static Table Patterns(Sample sample)
    {
        MissingPatterns patterns = sample.Patterns;
        IReadOnlyList<string> items = sample.Analysis.Items;
        IEnumerable<Row> rows = Enumerable
            .Range(0, patterns.Count)
            .OrderByDescending(pattern => patterns.Rows(pattern).Length)
            .Take(PatternsShown)
            .Select(pattern => PatternRow(patterns, pattern, items));
        int notShown = patterns.Count - PatternsShown;
        return Table.Plain([], ["cases", "missing"], rows) with
        {
            Title =
                $"Data: {sample.Items.Rows} cases, {patterns.CompleteRows} of them complete; "
                + $"{items.Count} variables; missingness patterns: {patterns.Count}",
            Notes = [.. notShown > 0 ? (string[])[$"Rarer patterns not shown: {notShown}."] : [], .. GroupNote(sample)],
        };
    }

    private static string[] GroupNote(Sample sample) =>
        sample.Groups.Count > 1
            ? [$"Groups: {string.Join(", ", sample.Groups.Select(group => $"{group.GroupName} ({group.Data.Rows})"))}."]
            : [];

    private static Row PatternRow(MissingPatterns patterns, int pattern, IReadOnlyList<string> items)
    {
        int cases = patterns.Rows(pattern).Length;
        return new Row([], [Field.Of(cases, 0), NamesOf(patterns.Missing(pattern).ToArray(), items)]);
    }

    private static string NamesOf(int[] missing, IReadOnlyList<string> items)
    {
        if (missing.Length == 0)
        {
            return "nothing";
        }
        return missing.Length == items.Count ? "everything" : string.Join(' ', missing.Select(item => items[item]));
    }
}
