using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Store;
using Sim.Simulation.Tables;

namespace Sim.Simulation.Summaries;

/// <summary>One effect of an analysis of variance, with jackknife errors of F and eta squared.</summary>
internal sealed record AnovaRow(
    string Key,
    string Between,
    double Replications,
    double Df1,
    double Df2,
    Measured F,
    Measured Eta2
)
{
    public static IReadOnlyList<string> Measures { get; } = ["anova_f", "anova_df1", "anova_df2", "anova_eta2"];

    /// <summary>Identifies an effect on the errors of a target, whatever the order of its factors.</summary>
    public static string? KeyOf(
        IEnumerable<Cell> cells,
        IReadOnlyList<string> methods,
        string target,
        IEnumerable<string> effect
    ) => Query.Over(cells, methods, target, $"anova {string.Join(':', effect.Order(StringComparer.Ordinal))}")?.Key;

    public Measured Of(string measure) =>
        Measures.IndexOf(measure) switch
        {
            0 => F,
            1 => new(Df1, 0),
            2 => new(Df2, 0),
            _ => Eta2,
        };
}

/// <summary>
/// A repeated-measures analysis of variance of a target's errors. A subject is a replication within a combination of the
/// between factors; every other factor, the method and the term vary within it. Subjects with an unusable fit are left out.
/// </summary>
internal sealed class Anova
{
    private const int JackknifeBatches = 100;

    private readonly AnovaSpec spec;
    private readonly Slice whole;
    private readonly TermGroups groups;
    private readonly HashSet<string> cells;
    private readonly Dictionary<string, List<string>> levels;
    private readonly Dictionary<(int Group, int Replication), Subject> subjects = [];
    private readonly string[][] within;
    private readonly HashSet<Term> terms = [];

    public Anova(AnovaSpec spec, Slice whole, TermGroups groups)
    {
        (this.spec, this.whole, this.groups, cells) = (spec, whole, groups, [.. whole.Cells.Select(cell => cell.Key)]);
        levels = spec
            .Effects.SelectMany(effect => effect)
            .Union(spec.Between)
            .ToDictionary(
                name => name,
                name =>
                    whole
                        .Cells.SelectMany(cell =>
                            whole
                                .Methods.Where(method => cell.Methods.Any(own => own.Id == method))
                                .Select(method => LevelOf(name, cell, method))
                        )
                        .Distinct()
                        .ToList()
            );
        within = [.. spec.Effects.Select(effect => effect.Except(spec.Between).ToArray())];
    }

    public IEnumerable<string> Keys =>
        spec.Effects.Select(effect =>
            $"{AnovaRow.KeyOf(whole.Cells, whole.Methods, whole.Target!, effect)} {spec.BetweenText}"
        );

    public void Add(Cell cell, Block block, MethodTally tally)
    {
        if (!cells.Contains(cell.Key) || !whole.Methods.Contains(block.Method))
        {
            return;
        }
        int PositionIn(IEnumerable<string> names) =>
            names.Aggregate(0, (at, name) =>
                at * levels[name].Count + levels[name].IndexOf(LevelOf(name, cell, block.Method))
            );
        (int group, int[] positions) = (PositionIn(spec.Between), [.. within.Select(PositionIn)]);
        foreach (
            int term in Enumerable
                .Range(0, block.Terms.Count)
                .Where(term => groups.Covers(whole.Target!, block.Terms[term]))
        )
        {
            terms.Add(block.Terms[term]);
            foreach ((int replication, _, double error) in tally.Used(block, term))
            {
                if (!subjects.TryGetValue((group, replication), out Subject? subject))
                {
                    subjects[(group, replication)] = subject = new Subject(
                        group,
                        replication,
                        [.. within.Select(names => new double[Size(names)])]
                    );
                }
                subject.Errors += Spread.Of(error);
                for (int e = 0; e < positions.Length; e++)
                {
                    subject.Sums[e][positions[e]] += error;
                }
            }
        }
    }

    /// <summary>Nothing where too few subjects are complete.</summary>
    public IEnumerable<AnovaRow> Rows()
    {
        double each =
            (double)whole.Cells.Sum(cell => cell.Methods.Count(method => whole.Methods.Contains(method.Id)))
            * terms.Count
            / Size(spec.Between);
        Subject[] complete =
        [
            .. subjects
                .Values.Where(subject => subject.Errors.Count == each)
                .OrderBy(subject => (subject.Group, subject.Replication)),
        ];
        int[] batches = [.. complete.Select(subject => subject.Replication % JackknifeBatches).Distinct()];
        for (
            int e = 0;
            e < within.Length
                && complete.CountBy(subject => subject.Group).Count(group => group.Value > 2) == Size(spec.Between);
            e++
        )
        {
            Array.ForEach(complete, subject => Centre(subject.Sums[e], within[e], within[e]));
            (double df1, double df2, double f, double eta2) = Test(e, complete);
            var leftOut = batches
                .Select(batch =>
                    Test(e, [.. complete.Where(subject => subject.Replication % JackknifeBatches != batch)])
                )
                .ToArray();
            if (double.IsFinite(f) && Array.TrueForAll(leftOut, test => double.IsFinite(test.F)))
            {
                yield return new AnovaRow(
                    AnovaRow.KeyOf(whole.Cells, whole.Methods, whole.Target!, spec.Effects[e])!,
                    spec.BetweenText,
                    (double)complete.Length / Size(spec.Between),
                    df1,
                    df2,
                    new Measured(f, Jackknife.ErrorOf(leftOut.Select(test => test.F - f))),
                    new Measured(eta2, Jackknife.ErrorOf(leftOut.Select(test => test.Eta2 - eta2)))
                );
            }
        }
    }

    private static string LevelOf(string name, Cell cell, string method) =>
        name == TableSpec.Method ? method : cell.At[name]?.Key ?? "";

    private int Size(IEnumerable<string> names) => names.Aggregate(1, (size, name) => size * levels[name].Count);

    /// <summary>Projects a table on an effect: along each of its dimensions the mean is taken out, and along the others only the mean is kept.</summary>
    private void Centre(double[] table, string[] dimensions, string[] effect)
    {
        for (int d = 0; d < dimensions.Length; d++)
        {
            int count = levels[dimensions[d]].Count,
                stride = Size(dimensions.Skip(d + 1));
            foreach (int first in Enumerable.Range(0, table.Length).Where(at => at / stride % count == 0))
            {
                double mean = Enumerable.Range(0, count).Average(k => table[first + k * stride]);
                for (int at = first; at < first + count * stride; at += stride)
                {
                    table[at] = effect.Contains(dimensions[d]) ? table[at] - mean : mean;
                }
            }
        }
    }

    /// <summary>The effect against its interaction with subjects within groups.</summary>
    private (double Df1, double Df2, double F, double Eta2) Test(int e, Subject[] used)
    {
        ILookup<int, Subject> byGroup = used.ToLookup(subject => subject.Group);
        double effect = 0,
            error = 0;
        for (int at = 0; at < used[0].Sums[e].Length; at++)
        {
            Spread[] spreads =
            [
                .. Enumerable
                    .Range(0, Size(spec.Between))
                    .Select(group =>
                        byGroup[group]
                            .Aggregate(default(Spread), (sum, subject) => sum + Spread.Of(subject.Sums[e][at]))
                    ),
            ];
            double[] means = [.. spreads.Select(spread => spread.Mean)];
            Centre(means, spec.Between, spec.Effects[e]);
            effect += spreads.Zip(means, (spread, mean) => spread.Count * mean * mean).Sum();
            error += spreads.Sum(spread => spread.Variance * (spread.Count - 1));
        }
        double DfOf(IEnumerable<string> names) => names.Aggregate(1.0, (df, name) => df * (levels[name].Count - 1));
        double df1 = DfOf(spec.Effects[e]),
            df2 = DfOf(within[e]) * (used.Length - byGroup.Count);
        Spread all = used.Aggregate(default(Spread), (sum, subject) => sum + subject.Errors);

        // The table holds sums of several errors each, so its squares are that many times too large.
        return (
            df1,
            df2,
            effect / df1 / (error / df2),
            effect / (used[0].Errors.Count / Size(within[e])) / (all.Variance * (all.Count - 1))
        );
    }

    private sealed record Subject(int Group, int Replication, double[][] Sums)
    {
        public Spread Errors { get; set; }
    }
}
