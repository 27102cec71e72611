using System.Text.Json.Nodes;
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

/// <summary><c>--until-mcse</c>: add blocks of replications to a cell until a measure's Monte Carlo error is small enough.</summary>
/// <param name="Measure">The measure.</param>
/// <param name="Target">A term or group; null for every stored term, or for a measure of whole fits.</param>
/// <param name="Mcse">The largest error to accept.</param>
/// <param name="Block">Replications added at a time.</param>
/// <param name="Cap">The most replications; null for ten times the first number.</param>
internal sealed record PrecisionGoal(string Measure, string? Target, double Mcse, int Block, int? Cap)
{
    public static PrecisionGoal Parse(string text, int block, int? cap)
    {
        var place = new Place("--until-mcse");
        int equals = text.LastIndexOf('=');
        if (equals < 0 || !Numbers.TryParse(text.AsSpan(equals + 1), out double mcse) || mcse <= 0)
        {
            throw place.Fault(
                $"'{text}' is not MEASURE=VALUE or MEASURE:TERM=VALUE with a positive value, as in bias=0.002."
            );
        }
        string[] parts = text[..equals].Split(':', 2, StringSplitOptions.TrimEntries);
        string[] measures =
        [
            .. MeasureList.Ids.Where(id => !MeasureList.IsOfPopulation(id) && id != MeasureList.PooledSd),
        ];
        return new PrecisionGoal(
            measures[measures.Find(parts[0], place, "measure")],
            parts.ElementAtOrDefault(1),
            mcse,
            block,
            cap
        );
    }

    public static PrecisionGoal Read(Node node) =>
        node["measure"] is Node measure && node["mcse"] is Node mcse && node["block"] is Node block
            ? new(
                measure.OneOf(MeasureList.Ids),
                node["target"]?.Text,
                mcse.Number(0),
                block.Whole(1, Limits.Replications),
                node["cap"]?.Whole(1, Limits.Replications)
            )
            : throw node.Expected("a mapping with a measure, an mcse and a block");

    public JsonObject ToJson() =>
        new()
        {
            ["measure"] = Measure,
            ["target"] = Target,
            ["mcse"] = Mcse,
            ["block"] = Block,
            ["cap"] = Cap,
        };

    /// <summary>Refuses a goal that no row could ever be held to.</summary>
    public void Check(Study study, ConditionBuilder conditions)
    {
        var place = new Place("--until-mcse");
        if (Target is not null && Target != Term.ChiSquare.Text && !study.Groups.Names.Contains(Target))
        {
            TermGroups.Select(
                new ScalarNode(Target, place),
                [
                    .. study
                        .Grid.Cells.SelectMany(cell => conditions.Of(cell).Methods)
                        .SelectMany(method => method.Terms)
                        .Distinct(),
                ]
            );
        }
        if (Measure is "ese_ratio" or "relative_precision" && study.Rules.Reference is null)
        {
            throw place.Fault($"{Measure} needs 'measures: {{ reference: METHOD }}' in the study.");
        }
    }

    /// <summary>
    /// Judged on exactly the replications that the plan asks for, whatever else is stored, so that the answer never depends
    /// on how the run got there. A method with too few usable replications for an error has not met the goal.
    /// </summary>
    public bool IsMet(Study study, Condition condition, Plan plan, PartStore store)
    {
        Cell cell = condition.Cell;
        string? target = Query.Over([cell], [cell.Methods[0].Id], Target, Measure)!.Target;
        bool ofFits = target is null && (Target is not null || !MeasureList.IsOfTerm(Measure));
        List<SummaryRow> rows = new CellSummarizer(
            study,
            TrueValues.Of(study, condition),
            plan.Longest(cell),
            Array.Empty<(Query, Jackknife)>().ToLookup(_ => "")
        ).Summarize(() =>
            store.Read(cell).Select(batch => batch.Where((method, replication) => replication <= plan[cell, method]))
        );
        return cell
            .Methods.Where(method => plan.Includes(cell, method.Id))
            .All(method =>
                rows.Exists(row => row.Method == method.Id && (ofFits || (row.Term is not null && row.Used > 1)))
                && rows.Where(row =>
                        row.Method == method.Id
                        && row.Measure == Measure
                        && (
                            ofFits ? row.Term is null
                            : target is null ? row.Term is not null
                            : row.Term is not null && TermGroups.Matches(target, row.Term)
                        )
                    )
                    .All(row => row.Measured.Mcse <= Mcse)
            );
    }
}
