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
    /// <summary>An error from fewer replications is itself too uncertain to end a run.</summary>
    private const int FewestReplications = 10;

    /// <summary>An SD below this share of the mean is what rounding leaves of a constant.</summary>
    private const double RoundingSd = 1e-7;

    /// <summary>Refuses a goal that no row could ever be held to.</summary>
    public static void Check(this PrecisionGoal goal, Study study, ConditionBuilder builder) =>
        Check(goal.Measure, goal.Target, study, builder, new Place(PrecisionGoal.Option));

    /// <summary>Refuses a measure of a target that no row could ever have.</summary>
    public static void Check(string measure, string? target, Study study, ConditionBuilder builder, Place place)
    {
        if (target is not null && target != Term.ChiSquare.Text && !study.Groups.Names.Contains(target))
        {
            IEnumerable<BoundMethod> methods = study.Grid.Cells.SelectMany(cell => builder.Of(cell).Methods);
            Term[] reported = [.. methods.SelectMany(method => method.Terms).Union(study.Outcomes.Terms)];
            TermGroups.Select(study.Groups.Labels.Resolve(new ScalarNode(target, place)), reported);
        }

        if (TermMeasures.NeedsReference(measure) && study.Rules.Reference is null)
        {
            throw place.Fault($"{measure} needs 'measures: {{ reference: METHOD }}' in the study.");
        }
    }

    /// <summary>
    /// Judged on exactly the replications that the plan asks for, whatever else is stored, so that the answer never
    /// depends on how the run got there.
    /// </summary>
    public static bool IsMet(this PrecisionGoal goal, Study study, Condition condition, Plan plan, PartStore store)
    {
        Cell cell = condition.Cell;
        List<SummaryRow> rows = new PlannedRows(study, cell, TrueValues.Of(study, condition), plan, store).Summarize(
            goal.Measure
        );
        bool isOutcome = study.Outcomes.Entries.Any(entry => entry.Key == goal.Target);
        bool HasOutcome(BoundMethod method) =>
            isOutcome && rows.Exists(row => row.Method == method.Id && row.Term?.Text == goal.Target);
        IEnumerable<BoundMethod> planned = condition.Methods.Where(method => plan.Includes(cell, method.Id));
        BoundMethod[] judged = [.. planned.Where(method => Concerns(goal, study.Groups, method) || HasOutcome(method))];
        bool IsMetBy(BoundMethod method) =>
            IsMetByMethod(goal, study.Groups, method, rows.FindAll(row => row.Method == method.Id));
        return judged.Length > 0 && judged.All(IsMetBy);
    }

    private static bool IsOfFits(PrecisionGoal goal) =>
        Query.TargetOf(goal.Target, goal.Measure) is null
        && (goal.Target is not null || !MeasureList.IsOfTerm(goal.Measure));

    /// <summary>A method that does not estimate the target at all has no number to make precise.</summary>
    private static bool Concerns(PrecisionGoal goal, TermGroups groups, BoundMethod method)
    {
        if (IsOfFits(goal))
        {
            bool isTestOfFit = MeasureList.IsOfTerm(goal.Measure);
            return !isTestOfFit || Term.TestsOfFit.Any(method.Terms.Contains);
        }
        return goal.Target is null || method.Terms.Any(term => groups.Covers(goal.Target, term));
    }

    /// <summary>A measure that has no value has not met the goal.</summary>
    private static bool IsMetByMethod(PrecisionGoal goal, TermGroups groups, BoundMethod method, List<SummaryRow> rows)
    {
        List<SummaryRow> measured = rows.FindAll(row => row.Measure == goal.Measure);
        bool AreAllPrecise(List<SummaryRow> judged) =>
            judged.Count > 0
            && judged.All(row => row.Used >= FewestReplications && JudgedError(row, rows) <= goal.Mcse);

        if (IsOfFits(goal))
        {
            return AreAllPrecise(measured.FindAll(row => row.Term is null));
        }
        if (goal.Target is not string target)
        {
            // A term that lacks the measure after this many estimates lacks a true value or a standard error.
            bool hasEstimates = rows.All(row => row.Measure != TermMeasures.Mean || row.Used >= FewestReplications);
            return hasEstimates && AreAllPrecise(measured.FindAll(row => row.Term is not null));
        }
        IEnumerable<Term> wanted = method.Terms.Where(term => !term.IsStatistic && groups.Covers(target, term));
        bool hasEveryTerm = wanted.All(term => measured.Exists(row => row.Term == term));
        return hasEveryTerm
            && AreAllPrecise(measured.FindAll(row => row.Term is Term term && groups.Denotes(target, term)));
    }

    /// <summary>
    /// An event that has not happened yet gives an error of 0. So a share, and an estimate that has not varied yet,
    /// have at least the error of a share of 0 with two hits and two misses added (Agresti and Coull, 1998).
    /// </summary>
    private static double JudgedError(SummaryRow row, List<SummaryRow> rows)
    {
        double least = Measured.Share(hits: 2, of: row.Used + 4).Mcse;
        if (MeasureList.IsCount(row.Measure))
        {
            return Math.Max(row.Measured.Mcse, least * row.Used);
        }
        bool mayHideEvents = MeasureList.IsShare(row.Measure) || IsConstant(row.Term!, rows);
        return mayHideEvents ? Math.Max(row.Measured.Mcse, least) : row.Measured.Mcse;
    }

    /// <summary>A statistic such as the number of imputations is rightly constant, and does not count.</summary>
    private static bool IsConstant(Term term, List<SummaryRow> rows)
    {
        double Size(string measure) =>
            Math.Abs(rows.Find(row => row.Term == term && row.Measure == measure).Measured.Value);
        double scale = Math.Max(Size(TermMeasures.Mean), Size(TermMeasures.Bias));
        return !term.IsStatistic && Size(TermMeasures.Ese) <= RoundingSd * scale;
    }
}
