using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Simulation.Grids;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>
/// Reads a study and builds every cell of it, so that all its faults are reported before any work starts.
/// </summary>
internal static class StudyCheck
{
    public static Study Read(StudySource source, ConditionBuilder builder)
    {
        var faults = new Faults();
        var study = new Study(source, faults);
        HashSet<Term> reported = [.. study.Outcomes.Terms];
        List<Condition> conditions = [];
        bool allBuilt = true;
        foreach (Cell cell in study.Grid.Cells.TakeWhile(_ => !faults.IsFull))
        {
            Condition? condition = cell.Recipe["population"] is null ? null : faults.Try(() => builder.Of(cell));
            if (condition is null)
            {
                allBuilt = false;
                continue;
            }
            conditions.Add(condition);
            reported.UnionWith(condition.Methods.SelectMany(method => method.Terms));
            faults.Try(() => TrueValues.Of(study, condition));
        }
        if (allBuilt && !faults.IsFull)
        {
            foreach (Node targets in NamedTargets(study))
            {
                faults.Try(() =>
                    TermGroups.Select(study.Groups.Labels.Resolve(study.Groups.Expand(targets)!), reported)
                );
            }
        }
        faults.ThrowIfAny();
        study.Warnings = [.. source.DataWarnings, .. Examine(study, conditions, builder)];
        return study;
    }

    /// <summary>Whatever a study says is honoured or objected to. Nothing here draws data.</summary>
    private static List<string> Examine(Study study, List<Condition> conditions, ConditionBuilder builder)
    {
        var objections = new Objections();
        new FactorCheck(study, objections).Run();
        new GridCheck(study, objections).Run();
        foreach (Condition condition in conditions.SelectMany(each => each.Strata).DistinctBy(each => each.Population))
        {
            new PopulationCheck(condition, objections).Run();
        }
        foreach (Condition condition in conditions)
        {
            foreach (Condition stratum in condition.Strata)
            {
                new MissingnessCheck(stratum, objections).Run();
            }
            new AnalysisCheck(condition, builder, objections).Run();
        }
        new CautionCheck(study, builder, objections).Run(conditions);
        new TargetCheck(study, conditions, objections).Run(NamedTargets(study));
        new OutcomeCheck(study, objections).Run(conditions);
        new TableCheck(study, conditions, objections).Run();
        objections.Refusals.ThrowIfAny();
        return objections.Warnings();
    }

    /// <summary>Every place where the study names terms or groups.</summary>
    private static List<Node> NamedTargets(Study study)
    {
        List<Node> named = [];
        if (study.Source.Tree["groups"] is MapNode groups)
        {
            named.AddRange(groups.Values.Select(group => group.Value));
        }
        if (study.Source.Tree["true_values"] is MapNode truths)
        {
            named.AddRange(truths.Values.Select(truth => truth.KeyNode));
        }
        IEnumerable<Node> stored = study.Grid.Cells.Select(cell => cell.Recipe["terms"]).OfType<Node>();
        named.AddRange(stored.DistinctBy(terms => terms.Canonical));
        named.AddRange(study.Tables.SelectMany(table => table.NamedTargets));
        return named;
    }
}
