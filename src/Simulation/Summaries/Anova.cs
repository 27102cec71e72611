using Sim.Models.Syntax;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Store;
using Sim.Simulation.Tables;

namespace Sim.Simulation.Summaries;

/// <summary>
/// A repeated-measures analysis of variance of a target's errors. A subject is a replication within a combination of
/// the between factors; every other factor, the method and the term vary within it. Subjects with an unusable fit are
/// left out.
/// </summary>
internal sealed class Anova
{
    private const int JackknifeBatches = 100;
    private const int FewestSubjectsInGroup = 3;

    private readonly AnovaSpec spec;
    private readonly Slice whole;
    private readonly TermGroups groups;
    private readonly HashSet<string> cells;
    private readonly Dictionary<string, List<string>> levels;
    private readonly Dictionary<(int Group, int Replication), Subject> subjects = [];
    private readonly HashSet<Term> terms = [];

    /// <summary>For each effect, those of its dimensions that vary within a subject.</summary>
    private readonly string[][] within;

    public Anova(AnovaSpec spec, Slice whole, TermGroups groups)
    {
        this.spec = spec;
        this.whole = whole;
        this.groups = groups;
        cells = [.. whole.Cells.Select(cell => cell.Key)];
        IEnumerable<string> dimensions = spec.Effects.SelectMany(effect => effect).Union(spec.Between);
        levels = dimensions.ToDictionary(name => name, LevelsOf);
        within = [.. spec.Effects.Select(effect => effect.Except(spec.Between).ToArray())];
    }

    public IEnumerable<string> Keys => spec.Effects.Select(effect => $"{KeyOf(effect)} {spec.BetweenText}");

    /// <summary>The combinations of the between factors.</summary>
    private int GroupCount => Size(spec.Between);

    public void Add(Cell cell, Block block, MethodTally tally)
    {
        if (!cells.Contains(cell.Key) || !whole.Methods.Contains(block.Method))
        {
            return;
        }
        int group = PositionIn(spec.Between, cell, block.Method);
        int[] positions = [.. within.Select(dimensions => PositionIn(dimensions, cell, block.Method))];
        for (int term = 0; term < block.Terms.Count; term++)
        {
            if (!groups.Covers(whole.Target!, block.Terms[term]))
            {
                continue;
            }
            terms.Add(block.Terms[term]);
            foreach ((int replication, _, double error) in tally.Used(block, term))
            {
                Subject subject = SubjectOf(group, replication);
                subject.Errors += Spread.Of(error);
                for (int effect = 0; effect < positions.Length; effect++)
                {
                    subject.Sums[effect][positions[effect]] += error;
                }
            }
        }
    }

    /// <summary>Nothing where too few subjects are complete.</summary>
    public IEnumerable<AnovaRow> Rows()
    {
        Subject[] complete = CompleteSubjects();
        var groupSizes = complete.CountBy(subject => subject.Group);
        if (groupSizes.Count(size => size.Value >= FewestSubjectsInGroup) != GroupCount)
        {
            yield break;
        }
        for (int effect = 0; effect < within.Length; effect++)
        {
            foreach (Subject subject in complete)
            {
                Project(subject.Sums[effect], within[effect], within[effect]);
            }
            if (RowOf(effect, complete) is AnovaRow row)
            {
                yield return row;
            }
        }
    }

    private static string LevelOf(string dimension, Cell cell, string method) =>
        dimension == TableSpec.Method ? method : cell.At[dimension]?.Key ?? "";

    private List<string> LevelsOf(string dimension)
    {
        List<string> found = [];
        foreach (Cell cell in whole.Cells)
        {
            IEnumerable<string> methods = whole.Methods.Where(cell.MethodIds.Contains);
            found.AddRange(methods.Select(method => LevelOf(dimension, cell, method)));
        }
        return [.. found.Distinct()];
    }

    private string? KeyOf(string[] effect) => AnovaRow.KeyOf(whole.Cells, whole.Methods, whole.Target!, effect);

    private int Size(IEnumerable<string> dimensions) =>
        dimensions.Aggregate(1, (size, name) => size * levels[name].Count);

    private double DfOf(string[] dimensions) => dimensions.Aggregate(1.0, (df, name) => df * (levels[name].Count - 1));

    /// <summary>The position in a table of these dimensions, with the last varying fastest.</summary>
    private int PositionIn(string[] dimensions, Cell cell, string method)
    {
        int position = 0;
        foreach (string dimension in dimensions)
        {
            List<string> own = levels[dimension];
            position = position * own.Count + own.IndexOf(LevelOf(dimension, cell, method));
        }
        return position;
    }

    private Subject SubjectOf(int group, int replication)
    {
        if (!subjects.TryGetValue((group, replication), out Subject? subject))
        {
            double[][] sums = [.. within.Select(dimensions => new double[Size(dimensions)])];
            subject = new Subject(group, replication, sums);
            subjects[(group, replication)] = subject;
        }
        return subject;
    }

    private Subject[] CompleteSubjects()
    {
        int methodsInCells = whole.Cells.Sum(cell => cell.MethodIds.Count(whole.Methods.Contains));
        double errorsPerSubject = (double)methodsInCells * terms.Count / GroupCount;
        IEnumerable<Subject> complete = subjects.Values.Where(subject => subject.Errors.Count == errorsPerSubject);
        return [.. complete.OrderBy(subject => (subject.Group, subject.Replication))];
    }

    /// <summary>Null where F is undefined, with all subjects or with any batch left out.</summary>
    private AnovaRow? RowOf(int effect, Subject[] complete)
    {
        FTest Without(int batch) => Test(effect, [.. complete.Where(subject => subject.Batch != batch)]);

        FTest all = Test(effect, complete);
        FTest[] leftOut = [.. complete.Select(subject => subject.Batch).Distinct().Select(Without)];
        if (!double.IsFinite(all.F) || Array.Exists(leftOut, test => !double.IsFinite(test.F)))
        {
            return null;
        }
        var f = new Measured(all.F, Jackknife.ErrorOf(leftOut.Select(test => test.F - all.F)));
        var eta2 = new Measured(all.Eta2, Jackknife.ErrorOf(leftOut.Select(test => test.Eta2 - all.Eta2)));
        double replications = (double)complete.Length / GroupCount;
        return new AnovaRow(KeyOf(spec.Effects[effect])!, spec.BetweenText, replications, all.Df1, all.Df2, f, eta2);
    }

    /// <summary>
    /// Projects a table on an effect: along each of its dimensions the mean is taken out, and along the others only the
    /// mean is kept.
    /// </summary>
    private void Project(double[] table, string[] dimensions, string[] effect)
    {
        for (int d = 0; d < dimensions.Length; d++)
        {
            int count = levels[dimensions[d]].Count;
            int stride = Size(dimensions.Skip(d + 1));
            bool isInEffect = effect.Contains(dimensions[d]);
            IEnumerable<int> atFirstLevel = Enumerable.Range(0, table.Length).Where(at => at / stride % count == 0);
            foreach (int first in atFirstLevel)
            {
                double mean = Enumerable.Range(0, count).Average(level => table[first + level * stride]);
                for (int level = 0; level < count; level++)
                {
                    int at = first + level * stride;
                    table[at] = isInEffect ? table[at] - mean : mean;
                }
            }
        }
    }

    /// <summary>The effect against its interaction with subjects within groups.</summary>
    private FTest Test(int effect, Subject[] used)
    {
        ILookup<int, Subject> byGroup = used.ToLookup(subject => subject.Group);
        double effectSquares = 0;
        double errorSquares = 0;
        for (int at = 0; at < used[0].Sums[effect].Length; at++)
        {
            var spreads = new Spread[GroupCount];
            for (int group = 0; group < spreads.Length; group++)
            {
                spreads[group] = Spread.Total(byGroup[group].Select(subject => Spread.Of(subject.Sums[effect][at])));
            }
            double[] means = [.. spreads.Select(spread => spread.Mean)];
            Project(means, spec.Between, spec.Effects[effect]);
            effectSquares += spreads.Zip(means, (spread, mean) => spread.Count * mean * mean).Sum();
            errorSquares += spreads.Sum(spread => spread.Variance * (spread.Count - 1));
        }
        double df1 = DfOf(spec.Effects[effect]);
        double df2 = DfOf(within[effect]) * (used.Length - byGroup.Count);
        double f = effectSquares / df1 / (errorSquares / df2);

        // The table holds sums of several errors each, so its squares are that many times too large.
        double errorsPerSum = used[0].Errors.Count / Size(within[effect]);
        Spread all = Spread.Total(used.Select(subject => subject.Errors));
        double totalSquares = all.Variance * (all.Count - 1);
        return new FTest(df1, df2, f, Eta2: effectSquares / errorsPerSum / totalSquares);
    }

    private readonly record struct FTest(double Df1, double Df2, double F, double Eta2);

    /// <summary>
    /// For each effect, it holds a table of the sums of its errors over that effect's within dimensions.
    /// </summary>
    private sealed record Subject(int Group, int Replication, double[][] Sums)
    {
        public Spread Errors { get; set; }

        public int Batch => Replication % JackknifeBatches;
    }
}
