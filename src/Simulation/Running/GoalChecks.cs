using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Summaries;
using Sim.Simulation.Tables;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Running;

/// <summary>Holds a <see cref="PrecisionGoal"/> against a study and against stored rows.</summary>
internal static class GoalChecks
{
    /// <summary>Refuses a goal that no row could ever be held to.</summary>
    public static void Check(this PrecisionGoal goal, Study study, ConditionBuilder builder)
    {
        var place = new Place(PrecisionGoal.Option);
        if (goal.Target is string target && target != Term.ChiSquare.Text && !study.Groups.Names.Contains(target))
        {
            IEnumerable<BoundMethod> methods = study.Grid.Cells.SelectMany(cell => builder.Of(cell).Methods);
            Term[] reported = [.. methods.SelectMany(method => method.Terms).Distinct()];
            TermGroups.Select(new ScalarNode(target, place), reported);
        }
        bool needsReference = goal.Measure is TermMeasures.EseRatio or TermMeasures.RelativePrecision;
        if (needsReference && study.Rules.Reference is null)
        {
            throw place.Fault($"{goal.Measure} needs 'measures: {{ reference: METHOD }}' in the study.");
        }
    }

    /// <summary>
    /// Judged on exactly the replications that the plan asks for, whatever else is stored, so that the answer never
    /// depends on how the run got there.
    /// </summary>
    public static bool IsMet(this PrecisionGoal goal, Study study, Condition condition, Plan plan, PartStore store)
    {
        Cell cell = condition.Cell;
        Batch Planned(Batch batch) => batch.Where((method, replication) => replication <= plan[cell, method]);

        var summarizer = new CellSummarizer(study, TrueValues.Of(study, condition), plan.MostReplications(cell));
        List<SummaryRow> rows = summarizer.Summarize(() => store.Read(cell).Select(Planned));
        IEnumerable<string> methods = cell.MethodIds.Where(method => plan.Includes(cell, method));
        return methods.All(method => IsMetByMethod(goal, rows.FindAll(row => row.Method == method)));
    }

    /// <summary>A method with too few usable replications for an error has not met the goal.</summary>
    private static bool IsMetByMethod(PrecisionGoal goal, List<SummaryRow> rows)
    {
        string? target = Query.TargetOf(goal.Target, goal.Measure);
        bool isOfFits = target is null && (goal.Target is not null || !MeasureList.IsOfTerm(goal.Measure));
        bool IsJudged(Term? term)
        {
            if (isOfFits)
            {
                return term is null;
            }
            return term is not null && (target is null || TermGroups.Matches(target, term));
        }

        bool hasErrors = rows.Exists(row => isOfFits || (row.Term is not null && row.Used > 1));
        IEnumerable<SummaryRow> judged = rows.Where(row => row.Measure == goal.Measure && IsJudged(row.Term));
        return hasErrors && judged.All(row => row.Measured.Mcse <= goal.Mcse);
    }
}
