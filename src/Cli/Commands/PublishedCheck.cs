using Sim.Models.Input;
using Sim.Reports.Comparison;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Studies;
using Sim.Simulation.Summaries;
using Sim.Simulation.Yaml;

namespace Sim.Cli.Commands;

/// <summary>
/// Reads a study's published values before the run, so that <c>sim compare</c> does not fail after it.
/// </summary>
internal static class PublishedCheck
{
    /// <summary>
    /// Throws what the comparison would refuse, and returns a warning for each name that it cannot find.
    /// </summary>
    public static IEnumerable<string> Run(Study study)
    {
        if (study.Published is null || study.Source.PublishedValues is not string text)
        {
            return [];
        }
        Node file = study.Keys.Child("published").Required("file");
        string path = Path.Combine(Path.GetDirectoryName(file.Place.File) ?? "", file.Text);
        var faults = new Faults();
        List<(Place Place, string Name)> unknown = [];
        foreach (PublishedValue value in PublishedValue.Read(new SourceText(text, new Place(path, 1))))
        {
            if (
                faults.IsFull || faults.Try(() => Selection.ParseClauses([value.Cell], value.Place)) is not MapNode cell
            )
            {
                continue;
            }
            faults.Try(() => CheckMeasure(value, study, isOfAnova: cell["effect"] is not null));
            unknown.AddRange(
                UnknownNames(value, cell.Without("effect"), study.Grid).Select(name => (value.Place, name))
            );
        }
        faults.ThrowIfAny();
        return unknown
            .DistinctBy(each => each.Name)
            .Select(each =>
                $"{each.Place}: the study has no {each.Name}, so its values are not compared. Check the name."
            );
    }

    private static void CheckMeasure(PublishedValue value, Study study, bool isOfAnova)
    {
        if (isOfAnova)
        {
            AnovaRow.Measures.Find(value.Measure, value.Place, "measure");
            return;
        }

        string name = value.Measure.Split('_', 2) is ["min" or "max", string own] ? own : value.Measure;
        string ours = study.Published!.Translate(name, value.Target, value.Place).Measure;
        if (QuantileMeasure.Of(ours) is QuantileMeasure quantile && !study.Rules.Quantiles.Contains(quantile))
        {
            throw value.Place.Fault(
                $"'{ours}' is not computed. Add 'measures: {{ quantiles: [{ours}] }}' to the study."
            );
        }
    }

    private static IEnumerable<string> UnknownNames(PublishedValue value, MapNode cell, Grid grid)
    {
        if (value.Method.Length > 0 && !grid.Methods.Contains(value.Method))
        {
            yield return $"method '{value.Method}'";
        }
        foreach (Entry clause in cell.Values)
        {
            if (grid.Factors.FirstOrDefault(each => each.Name == clause.Key) is not Factor factor)
            {
                yield return $"factor '{clause.Key}'";
                continue;
            }
            IEnumerable<string> named = clause.Value.Items.Select(level => Level.KeyOf(level.Text));
            foreach (string level in named.Except(factor.Levels.Select(each => each.Key)))
            {
                yield return $"level {factor.Name}={level}";
            }
        }
    }
}
