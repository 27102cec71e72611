using Sim.Models.Input;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Studies;
using Sim.Simulation.Summaries;
using Sim.Simulation.Tables;
using Sim.Simulation.Yaml;

namespace Sim.Reports.Comparison;

/// <summary>A printed value beside ours.</summary>
internal sealed record Verdict(PublishedValue Published, Measured Ours, double Z, string Word, string Reason)
{
    public const string Agrees = "agrees";
    public const string Differs = "differs";
    public const string Misprint = "misprint";
    public const string NotRun = "not-run";
}

/// <summary>
/// Judges each printed value by z: ours less the paper's, over the root of three variances. They are our Monte Carlo
/// error, the paper's (the same spread at its number of replications) and its rounding.
/// </summary>
internal sealed class Comparer(Results results, PublishedSpec spec)
{
    private const double LargestAgreeingZ = 3;
    private const string Effect = "effect";

    public static List<Verdict> Compare(Results results) =>
        results.Study.Published is PublishedSpec spec
        && (results.Study.Source.PublishedValues ?? results.Run.SourceOf(results.Study).PublishedValues) is string text
            ?
            [
                .. PublishedValue
                    .Read(new SourceText(text, new Place(results.Run.PublishedPath, 1)))
                    .Select(new Comparer(results, spec).Judge),
            ]
            : throw new Place(results.Run.Path).Fault(
                "this run has no published values. Add 'published: { file: ... }' to its study and run it again; nothing is recomputed."
            );

    private Verdict Judge(PublishedValue printed)
    {
        MapNode conditions = Selection.ParseClauses([printed.Cell], printed.Place);
        Cell[] cells =
        [
            .. results.Run.Grid.Cells.Where(cell =>
                conditions
                    .Without(Effect)
                    .Values.All(condition =>
                        condition.Value.Items.Any(level => cell.At[condition.Key]?.Key == Level.KeyOf(level.Text))
                    )
            ),
        ];
        IReadOnlyList<string> methods = printed.Method.Length > 0 ? [printed.Method] : spec.Methods;
        double paperReplications = spec.Replications
            ?? cells.Select(cell => cell.Replications).DefaultIfEmpty().Average();
        (Measured ours, double variance) = (
            conditions[Effect] is Node effect
                ? OfAnova(
                    printed,
                    AnovaRow.KeyOf(cells, methods, printed.Target, effect.Items[0].Text.Split(':')),
                    paperReplications
                )
                : OfMeasure(printed, cells, methods, paperReplications)
        ) ?? (new Measured(double.NaN, double.NaN), double.NaN);
        double z = (ours.Value - printed.Value) / Math.Sqrt(variance + Math.Pow(10, -2 * printed.Digits) / 12);
        return printed.Flag == Verdict.Misprint ? new Verdict(printed, ours, z, Verdict.Misprint, printed.Remark)
            : double.IsNaN(z)
                ? new Verdict(
                    printed,
                    ours,
                    z,
                    Verdict.NotRun,
                    double.IsNaN(ours.Value) ? "" : "this value cannot be judged at this number of replications"
                )
            : Math.Abs(z) <= LargestAgreeingZ ? new Verdict(printed, ours, z, Verdict.Agrees, "")
            : new Verdict(printed, ours, z, Verdict.Differs, CauseOf(printed, cells));
    }

    /// <summary>Our value, and the Monte Carlo variance of its difference from the paper's.</summary>
    private (Measured, double)? OfMeasure(
        PublishedValue printed,
        Cell[] cells,
        IReadOnlyList<string> methods,
        double paperReplications
    )
    {
        string? extreme = printed.Measure is ['m', 'i', 'n', '_', ..] or ['m', 'a', 'x', '_', ..]
            ? printed.Measure[..4]
            : null;
        string name = printed.Measure[(extreme?.Length ?? 0)..];
        (string measure, string? target, double times) = spec.Measures.GetValueOrDefault(name)
            ?? new Translation(MeasureList.Ids[MeasureList.Ids.Find(name, printed.Place, "measure")], null, 1);
        return
            Query.Over(cells, methods, target ?? (printed.Target.Length > 0 ? printed.Target : null), measure)
                is Query query
            && (extreme is null ? results.Evaluate(query) : Extreme(query, extreme == "max_"))
                is { IsPartial: false } answer
            ? (
                answer.Measured * times,
                MonteCarloVariance(answer, paperReplications, printed.Value / times, query) * times * times
            )
            : null;
    }

    /// <summary>F and its error df grow with the replications, so they are judged only at the paper's number.</summary>
    private (Measured, double)? OfAnova(PublishedValue printed, string? key, double paperReplications)
    {
        AnovaRow.Measures.Find(printed.Measure, printed.Place, "measure");
        return
            results.Summary.Notes.Anovas.Find(row => row.Key == key) is AnovaRow row
            && row.Of(printed.Measure) is var ours
            ? (
                ours,
                printed.Measure is "anova_f" or "anova_df2" && row.Replications != paperReplications
                    ? double.NaN
                    : ours.Mcse * ours.Mcse * (1 + row.Replications / paperReplications)
            )
            : null;
    }

    private double MonteCarloVariance(Answer answer, double paperReplications, double printed, Query query)
    {
        // Counts of statuses use every replication; the other measures may use only the first so many.
        double limit = query.Target is null ? double.MaxValue : results.Study.Rules.First;
        double ours = Math.Min(answer.Replications, limit),
            theirs = Math.Min(paperReplications, limit);
        if (MeasureList.IsShare(query.Measure) && answer.Measured.Value is 0 or 1)
        {
            // A share of exactly 0 or 1 shows no spread, so it is taken from both runs together, as in the two-sample test of proportions.
            double pooled = (answer.Measured.Value * ours + printed * theirs) / (ours + theirs);
            return pooled * (1 - pooled) * (1 / ours + 1 / theirs);
        }
        return answer.Measured.Mcse * answer.Measured.Mcse * (1 + ours / theirs);
    }

    /// <summary>The error of an extreme is that of the cell where it falls, which ignores the choosing.</summary>
    private Answer? Extreme(Query query, bool largest)
    {
        Answer?[] answers =
        [
            .. query.Members.Select(member => results.Evaluate(new Query([member], query.Target, query.Measure))),
        ];
        bool allRun = query.Members.All(member =>
            results.Run.Plan.Includes(member.Cell, member.Method ?? member.Cell.Methods[0].Id)
        );
        return allRun
            ? answers
                .Where(answer => answer is not null)
                .MaxBy(answer => (largest ? 1 : -1) * answer!.Value.Measured.Value)
            : null;
    }

    private string CauseOf(PublishedValue printed, Cell[] cells) =>
        spec.Causes.FirstOrDefault(cause =>
            cause.Tables?.Contains(printed.Table) != false
            && cause.Measures?.Contains(printed.Measure) != false
            && cause.Methods?.Contains(printed.Method) != false
            && cause.Targets?.Contains(printed.Target) != false
            && Array.TrueForAll(cells, cell => cause.Where.Contains(cell.At))
        )?.Text
        ?? (printed.Flag == "doubtful" ? printed.Remark : "cause unknown");
}
