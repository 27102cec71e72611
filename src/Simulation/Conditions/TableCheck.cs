using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Simulation.Measures;
using Sim.Simulation.Studies;
using Sim.Simulation.Tables;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>Finds the keys of tables and figures that have no effect, and entries that can only be empty.</summary>
internal sealed class TableCheck(Study study, List<Condition> conditions, Objections objections)
{
    private static readonly string[] KeysOfLayout = ["measures", "rows", "columns", "panels", "margins"];

    public void Run()
    {
        IEnumerable<Node> written = study.Keys.List("tables").Concat(study.Keys.List("figures"));
        foreach ((TableSpec table, Node node) in study.Tables.Zip(written))
        {
            var keys = new Section(node, table.Axes is null ? TableKeys.Table : TableKeys.Figure, "a table");
            Condition[] shown = [.. conditions.Where(condition => table.Where.Contains(condition.Cell.At))];
            CheckMethods(table, keys, shown);
            CheckTargets(table, shown);
            if (table.Anova is not null)
            {
                Array.ForEach(KeysOfLayout, key => objections.Idle(true, keys, key, "beside 'anova'", table.Id));
                continue;
            }
            bool usesTargets = table.Measures.Any(each => each.Target is null && TakesTarget(each));
            objections.Idle(!usesTargets, keys, "targets", "where no measure shown is of them", table.Id);
            foreach ((Shown measure, Node options) in table.Measures.Zip(keys.List("measures")))
            {
                var section = new Section(MapNode.FromShorthand(options, "measure"), TableKeys.Shown, "a measure");
                CheckKeys(table, measure, section);
                CheckInputs(table, measure, options.Place, shown);
            }
        }
    }

    private static bool TakesTarget(Shown shown) => shown.Measure is string id && MeasureList.IsOfTerm(id);

    private void CheckMethods(TableSpec table, Section keys, Condition[] shown)
    {
        IEnumerable<string> present = shown.SelectMany(condition => condition.Cell.MethodIds);
        foreach (string method in (table.Methods ?? []).Except(present))
        {
            objections.Warn(
                keys.PlaceOf("methods"),
                $"no cell of {table.Caption} has the method '{method}'. Remove it, or widen 'where'."
            );
        }
    }

    private void CheckTargets(TableSpec table, Condition[] shown)
    {
        foreach (Node target in table.NamedTargets)
        {
            bool IsStored(Condition condition) =>
                condition
                    .Methods.Where(method => table.Methods?.Contains(method.Id) ?? true)
                    .Any(method => method.Terms.Any(term => study.Groups.Covers(target.Text, term)));

            if (!shown.Any(IsStored) && !study.Outcomes.Terms.Any(term => study.Groups.Covers(target.Text, term)))
            {
                objections.Warn(
                    target.Place,
                    $"no cell and method of {table.Caption} stores '{target.Text}'. "
                        + "Check 'where', 'methods' and 'terms'."
                );
            }
        }
    }

    private void CheckKeys(TableSpec table, Shown shown, Section keys)
    {
        string owner = $"{table.Id} {shown.Label}";
        objections.Idle(shown.LevelValue is not null, keys, "measure", "beside 'value'", owner);
        objections.Idle(!TakesTarget(shown), keys, "target", "on what is no measure of a term", owner);
        bool hasHeading = table.Axes is not null || table.Dimensions.Contains(TableSpec.Measure);
        objections.Idle(!hasHeading, keys, "label", "unless 'measure' is in the rows, columns or panels");
        objections.Idle(table.Axes is null, keys, "guides", "outside a figure");
        objections.Idle(table.Axes is null, keys, "band", "outside a figure");
        if (table.Axes is not null && shown.Band is not null && shown.Measure != TermMeasures.Mean)
        {
            objections.Warn(
                keys.PlaceOf("band"),
                "'band' lies around the true value, so it suits only 'mean'. Use 'guides'."
            );
        }
    }

    private void CheckInputs(TableSpec table, Shown shown, Place place, Condition[] cells)
    {
        bool isRatio = shown.Measure is TermMeasures.EseRatio or TermMeasures.RelativePrecision;
        if (isRatio && !cells.Any(condition => condition.Cell.MethodIds.Contains(study.Rules.Reference)))
        {
            objections.Warn(
                place,
                $"'{shown.Measure}' is empty without a reference method in its cells. "
                    + "Write 'measures: { reference: METHOD }' in the study."
            );
        }
        string? target = (shown.Target ?? table.Targets.ElementAtOrDefault(0))?.Text;
        bool isOfModel = shown.Measure == "rejection" && Query.TargetOf(target, shown.Measure) is null;
        if (isOfModel && !cells.SelectMany(TargetCheck.StoredIn).Intersect(Term.TestsOfFit).Any())
        {
            objections.Warn(
                place,
                "the model's 'rejection' is empty without 'pvalue'. Store that term, or name a target."
            );
        }
    }
}
