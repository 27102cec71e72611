using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Simulation.Grids;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>Reads a study and builds every part of it, so that all its faults are reported before any work starts.</summary>
internal static class StudyCheck
{
    public static Study Read(StudySource source, ConditionBuilder conditions)
    {
        var faults = new Faults();
        var study = new Study(source, faults);
        HashSet<Term> terms = [];
        bool allBuilt = true;
        foreach (Cell cell in study.Grid.Cells.TakeWhile(_ => !faults.IsFull))
        {
            Condition? condition = cell.Recipe["population"] is null ? null : faults.Try(() => conditions.Of(cell));
            terms.UnionWith(condition?.Methods.SelectMany(method => method.Terms) ?? []);
            allBuilt &= condition is not null;
            faults.Try(() => condition is null ? null : TrueValues.Of(study, condition));
        }
        if (allBuilt && !faults.IsFull)
        {
            IEnumerable<Node?> named =
            [
                .. source.Tree["groups"] is MapNode groups ? groups.Values.Select(group => group.Value) : [],
                .. source.Tree["true_values"] is MapNode truths ? truths.Values.Select(truth => truth.KeyNode) : [],
                .. study
                    .Grid.Cells.Select(cell => cell.Recipe["terms"])
                    .OfType<Node>()
                    .DistinctBy(stored => stored.Canonical),
                .. study.Tables.SelectMany(table => table.NamedTargets),
            ];
            foreach (Node? targets in named)
            {
                faults.Try(() => TermGroups.Select(study.Groups.Expand(targets)!, terms));
            }
        }
        faults.ThrowIfAny();
        return study;
    }
}
