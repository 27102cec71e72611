using Sim.Models;
using Sim.Models.Input;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Summaries;
using Sim.Simulation.Tables;
using Sim.Simulation.Yaml;

namespace Sim.Reports.Comparison;

/// <summary>
/// Judges each printed value by z: ours less the paper's, over the root of three variances. They are our Monte Carlo
/// error, the paper's (the same spread at its number of replications) and its rounding.
/// </summary>
internal sealed class Comparer(Results results, PublishedSpec spec)
{
    private const double LargestAgreeingZ = 3;
    private const string Effect = "effect";
    private const string Smallest = "min_";
    private const string Largest = "max_";
    private const string PartialRemark = "only some of its cells, methods or terms have a value";
    private const string ScaledRemark = "our count is scaled to the paper's replications";

    public static List<Verdict> Compare(Results results)
    {
        Study study = results.Study;
        if (study.Published is null)
        {
            throw NoPublishedValues(results.Run);
        }
        string text = study.Source.PublishedValues
            ?? results.Run.SourceOf(study).PublishedValues
            ?? throw NoPublishedValues(results.Run);
        var source = new SourceText(text, new Place(results.Run.PublishedPath, 1));
        var comparer = new Comparer(results, study.Published);
        return [.. PublishedValue.Read(source).Select(comparer.Judge)];
    }

    private static InputException NoPublishedValues(RunFolder run) =>
        new Place(run.Path).Fault(
            "this run has no published values. Add 'published: { file: ... }' to its study and run it again; "
                + "nothing is recomputed."
        );

    /// <summary>A rounding error is uniform over one unit of the last digit, so its variance is unit² / 12.</summary>
    private static double RoundingVariance(int digits) => Math.Pow(10, -2 * digits) / 12;

    private static bool Meets(Cell cell, MapNode clauses)
    {
        bool HasLevel(string factor, Node level) => cell.At[factor]?.Key == Level.KeyOf(level.Text);
        return clauses.Values.All(clause => clause.Value.Items.Any(level => HasLevel(clause.Key, level)));
    }

    /// <summary>The prefix that asks for an extreme, or empty.</summary>
    private static string ExtremeOf(string measure)
    {
        string[] prefixes = [Smallest, Largest];
        return prefixes.FirstOrDefault(prefix => measure.StartsWith(prefix, StringComparison.Ordinal), "");
    }

    private Verdict Judge(PublishedValue printed)
    {
        MapNode clauses = Selection.ParseClauses([printed.Cell], printed.Place);
        MapNode factorClauses = clauses.Without(Effect);
        Cell[] cells = [.. results.Study.Grid.Cells.Where(cell => Meets(cell, factorClauses))];
        Counterpart counterpart = CounterpartOf(printed, cells, clauses[Effect]);
        Verdict verdict = VerdictOn(printed, cells, counterpart);
        string[] reasons =
        [
            verdict.Reason,
            counterpart.IsPartial ? PartialRemark : "",
            counterpart.IsScaled ? ScaledRemark : "",
        ];
        return verdict with
        {
            Reason = string.Join("; ", reasons.Where(reason => reason.Length > 0)),
            IsPartial = counterpart.IsPartial,
        };
    }

    private Verdict VerdictOn(PublishedValue printed, Cell[] cells, Counterpart counterpart)
    {
        (Measured ours, double variance) = counterpart;
        double z = (ours.Value - printed.Value) / Math.Sqrt(variance + RoundingVariance(printed.Digits));

        if (printed.Flag == PublishedValue.Misprint)
        {
            return new Verdict(printed, ours, z, Verdict.Misprint, printed.Remark);
        }
        if (double.IsNaN(z))
        {
            string reason = double.IsNaN(ours.Value)
                ? ""
                : "this value cannot be judged at this number of replications";
            return new Verdict(printed, ours, z, Verdict.NotRun, reason);
        }
        return Math.Abs(z) <= LargestAgreeingZ
            ? new Verdict(printed, ours, z, Verdict.Agrees, "")
            : new Verdict(printed, ours, z, Verdict.Differs, CauseOf(printed, cells));
    }

    private Counterpart CounterpartOf(PublishedValue printed, Cell[] cells, Node? effect)
    {
        IReadOnlyList<string> methods = printed.Method.Length > 0 ? [printed.Method] : spec.Methods;
        double paperReplications = spec.Replications
            ?? cells.Select(cell => cell.Replications).DefaultIfEmpty().Average();
        if (effect is null)
        {
            return OfMeasure(printed, cells, methods, paperReplications);
        }
        string? key = AnovaRow.KeyOf(cells, methods, printed.Target, effect.Items[0].Text.Split(':'));
        return OfAnova(printed, key, paperReplications);
    }

    private Counterpart OfMeasure(
        PublishedValue printed,
        Cell[] cells,
        IReadOnlyList<string> methods,
        double paperReplications
    )
    {
        string extreme = ExtremeOf(printed.Measure);
        (string measure, string? target, double times) = spec.Translate(
            printed.Measure[extreme.Length..],
            printed.Target,
            printed.Place
        );
        target ??= printed.Target.Length > 0 ? printed.Target : null;
        Query? query = Query.Over(cells, methods, target, measure);
        if (query is null || !query.Members.All(member => IsPlanned(member.Cell, member.Method)))
        {
            return Counterpart.None;
        }
        Answer? found = extreme.Length == 0 ? Evaluate(query) : Extreme(query, largest: extreme == Largest);
        if (found is not Answer answer)
        {
            return Counterpart.None;
        }
        if (answer.IsPartial && extreme.Length == 0)
        {
            return Counterpart.None with { IsPartial = true };
        }
        double variance = spec.Tolerance is double tolerance
            ? Math.Pow(tolerance / LargestAgreeingZ, 2)
            : MonteCarloVariance(answer, paperReplications, printed.Value / times, query) * times * times;
        return new Counterpart(answer.Measured * times, variance)
        {
            IsPartial = answer.IsPartial,
            IsScaled = NeedsScaling(query),
        };
    }

    private static IEnumerable<Query> Singles(Query query) =>
        query.Members.Select(member => new Query([member], query.Target, query.Measure));

    private int PaperReplications(Query single) => spec.Replications ?? single.Members[0].Cell.Replications;

    private bool NeedsScaling(Query query) =>
        MeasureList.IsCount(query.Measure)
        && Singles(query).Any(single => results.Evaluate(single)?.Replications != PaperReplications(single));

    /// <summary>A count is what our rate in each cell would give at the paper's number of replications.</summary>
    private Answer? Evaluate(Query query)
    {
        Answer? found = results.Evaluate(query);
        if (found is not Answer { IsPartial: false } answer || !NeedsScaling(query))
        {
            return found;
        }
        List<Measured> counts = [];
        List<Measured> scaled = [];
        foreach (Query single in Singles(query))
        {
            Answer count = results.Evaluate(single)!.Value;
            counts.Add(count.Measured);
            scaled.Add(Measured.Share(count.Measured.Value, count.Replications) * PaperReplications(single));
        }

        // The error of the average grows as those of its members do.
        double errors = counts.Sum(count => count.Mcse);
        double growth = errors > 0 ? scaled.Sum(count => count.Mcse) / errors : 0;
        return answer with
        {
            Measured = new Measured(scaled.Average(count => count.Value), answer.Measured.Mcse * growth),
        };
    }

    /// <summary>F and its error df grow with the replications, so they are judged only at the paper's number.</summary>
    private Counterpart OfAnova(PublishedValue printed, string? key, double paperReplications)
    {
        AnovaRow.Measures.Find(printed.Measure, printed.Place, "measure");
        AnovaRow? row = results.Summary.Notes.Anovas.Find(each => each.Key == key);
        if (row is null)
        {
            return Counterpart.None;
        }
        Measured ours = row.Of(printed.Measure);
        bool growsWithReplications = printed.Measure is "anova_f" or "anova_df2";
        if (growsWithReplications && row.Replications != paperReplications)
        {
            return new Counterpart(ours, double.NaN);
        }
        return new Counterpart(ours, ours.Mcse * ours.Mcse * (1 + row.Replications / paperReplications));
    }

    private double MonteCarloVariance(Answer answer, double paperReplications, double printed, Query query)
    {
        // Counts of statuses use every replication; the other measures may use only the first so many.
        double limit = query.Target is null ? double.MaxValue : results.Study.Rules.First;
        double ourCount = Math.Min(answer.Replications, limit);
        double theirCount = Math.Min(paperReplications, limit);
        Measured ours = answer.Measured;
        bool isCount = MeasureList.IsCount(query.Measure);
        double whole = isCount ? paperReplications : 1;
        if ((isCount || results.Study.IsShare(query.Measure, query.Target)) && ours.Value / whole is 0 or 1)
        {
            // A share of exactly 0 or 1 shows no spread, so it is taken from both runs together, as in the two-sample
            // test of proportions.
            double share = (ours.Value * ourCount + printed * theirCount) / (ourCount + theirCount) / whole;
            return whole * whole * share * (1 - share) * (1 / ourCount + 1 / theirCount);
        }
        return ours.Mcse * ours.Mcse * (1 + ourCount / theirCount);
    }

    /// <summary>The error of an extreme is that of the cell where it falls, which ignores the choosing.</summary>
    private Answer? Extreme(Query query, bool largest)
    {
        Answer[] answers = [.. Singles(query).Select(Evaluate).OfType<Answer>()];
        if (answers.Length == 0)
        {
            return null;
        }
        int sign = largest ? 1 : -1;
        bool isPartial = answers.Length < query.Members.Count || answers.Any(answer => answer.IsPartial);
        return answers.MaxBy(answer => sign * answer.Measured.Value) with { IsPartial = isPartial };
    }

    private bool IsPlanned(Cell cell, string? method) =>
        method is null ? results.Run.Plan.MostReplications(cell) > 0 : results.Run.Plan.Includes(cell, method);

    private string CauseOf(PublishedValue printed, Cell[] cells)
    {
        static bool Allows(string[]? listed, string value) => listed is null || listed.Contains(value);
        bool Explains(KnownCause cause) =>
            Allows(cause.Tables, printed.Table)
            && Allows(cause.Measures, printed.Measure)
            && Allows(cause.Methods, printed.Method)
            && Allows(cause.Targets, printed.Target)
            && cells.All(cell => cause.Where.Contains(cell.At));

        if (spec.Causes.FirstOrDefault(Explains) is KnownCause known)
        {
            return known.Text;
        }
        return printed.Flag == PublishedValue.Doubtful ? printed.Remark : "cause unknown";
    }

    /// <summary>Our value, and the Monte Carlo variance of its difference from the paper's.</summary>
    private sealed record Counterpart(Measured Ours, double Variance)
    {
        public bool IsPartial { get; init; }

        public bool IsScaled { get; init; }

        public static Counterpart None { get; } = new(new Measured(double.NaN, double.NaN), double.NaN);
    }
}
