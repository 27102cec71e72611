using MathNet.Numerics.LinearAlgebra;
using Sim.Generators.Populations;
using Sim.Models;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Matrix = Sim.Numerics.Matrix;

namespace Sim.Simulation.Drafting;

/// <summary>
/// MAR mechanisms that delete as a user's data were deleted. Nested patterns become dropout. Otherwise it is a logistic regression of each item's gaps on the complete
/// variables, where that describes them, and otherwise the data's patterns, each depending on what it leaves observed. A
/// pattern's chance cannot exceed its share of the incomplete cases, so the first is the more faithful.
/// </summary>
internal sealed class MissingnessDraft
{
    /// <summary>Patterns with fewer cases share one dependence.</summary>
    private const int Frequent = 10;

    /// <summary>Shares of incomplete cases that differ by less than this part of themselves count as the same.</summary>
    private const double SameShare = 0.1;

    private readonly DataSet data;
    private readonly Dense scores;
    private readonly int[][] gaps;
    private readonly int[] variables;

    public MissingnessDraft(CompletedCases cases)
    {
        data = cases.Observed;
        var workspace = new Workspace();
        Matrix completed = cases.Completed.Values;
        scores = Dense.Build.DenseOfArray(
            Draw.Standardized(completed, Moments.Of(completed, workspace), workspace).Standard.ToArray()
        );
        variables = [.. Enumerable.Range(0, data.Names.Count)];
        gaps = [.. Enumerable.Range(0, data.Rows).Select(i => Array.FindAll(variables, j => double.IsNaN(data[i, j])))];
        int[][] patterns =
        [
            .. Enumerable
                .Range(0, data.Rows)
                .Where(i => gaps[i].Length > 0)
                .GroupBy(i => string.Join(',', gaps[i]), (_, rows) => rows.ToArray())
                .OrderByDescending(rows => rows.Length),
        ];
        int[] complete = [.. variables.Except(gaps.SelectMany(own => own))];
        bool areScattered = patterns.Where(IsRare).Sum(rows => rows.Length) > data.Rows / 2;
        if (patterns.Length == 0)
        {
            return;
        }

        int[][] nested = [.. patterns.Select(rows => gaps[rows[0]]).OrderByDescending(omitted => omitted.Length)];
        if (
            nested.Length > 1
            && nested.Zip(nested.Skip(1)).All(pair => !pair.Second.Except(pair.First).Any())
            && !IsRare(patterns[1])
        )
        {
            (Lines, _, IsWeakened) = ByDropout(nested);
            return;
        }

        (Draft byItem, double completeShare) = ByItem(complete);
        bool mustBeByItem = patterns.Length > Limits.Patterns || (areScattered && complete.Length > 0);
        Draft chosen = mustBeByItem ? byItem : ByPattern(patterns);
        double incomplete = gaps.Average(own => own.Length > 0 ? 1.0 : 0);
        bool areIndependent = Math.Abs(1 - completeShare - incomplete) < SameShare * incomplete;
        bool losesNoCause = chosen.IsWeakened || chosen.Causes.IsSubsetOf(complete);
        (Lines, _, IsWeakened) = areIndependent && losesNoCause && byItem.Causes.Count > 0 ? byItem : chosen;
    }

    /// <summary>The entries of <c>missingness</c>; none for complete data.</summary>
    public IReadOnlyList<string> Lines { get; } = [];

    /// <summary>Whether the mechanisms depend on their causes less than the data do.</summary>
    public bool IsWeakened { get; }

    private static bool IsRare(int[] rows) => rows.Length < Frequent;

    private static string Rounded(double value) => Numbers.Exact(Math.Round(value, 2));

    private static string Share(double value) => Numbers.Exact(Math.Round(value, 6));

    /// <param name="nested">What the cases lack who leave at each wave.</param>
    private Draft ByDropout(int[][] nested)
    {
        int[][] left = [variables, .. nested, []];
        int[][] waves = [.. left.Zip(left.Skip(1), (before, after) => before.Except(after).ToArray())];
        Dependence AtWave(int[] omitted)
        {
            int[] atRisk = [.. Enumerable.Range(0, data.Rows).Where(i => gaps[i].Length <= omitted.Length)];
            bool[] leaves = Array.ConvertAll(atRisk, i => gaps[i].Length == omitted.Length);
            Dense own = Dense.Build.DenseOfRowVectors(atRisk.Select(i => scores.Row(i)));
            own -= CreateVector.Dense(own.RowCount, 1.0 / own.RowCount).OuterProduct(own.ColumnSums());
            return Dependence.Of(own, leaves, [.. variables.Except(omitted)], leaves.Average(each => each ? 1.0 : 0));
        }

        Dependence[] dependences = Array.ConvertAll(nested, AtWave);
        IEnumerable<string> lost = nested.Select(omitted =>
            Share(gaps.Average(own => own.Length >= omitted.Length ? 1.0 : 0))
        );
        string[] lines =
        [
            "- kind: dropout",
            $"  waves: [{string.Join(", ", waves.Select(NamesOf))}]",
            $"  rate: [{string.Join(", ", lost)}]",
            $"  log_odds: [{string.Join(", ", dependences.Select(each => each.Weights.Count == 0 ? "0" : FormulaOf(each.Weights, each.Slope)))}]",
        ];
        return new Draft(lines, [], dependences.Any(each => each.IsWeakened));
    }

    private Draft ByPattern(int[][] patterns)
    {
        double rate = (double)patterns.Sum(rows => rows.Length) / data.Rows;
        Dependence ofRare = DependenceOf(patterns.Where(IsRare).SelectMany(rows => rows), variables, rate);
        List<string> lines =
        [
            "- kind: patterns",
            $"  rate: {Share(rate)} # the share of incomplete cases",
            "  patterns:",
        ];
        HashSet<int> causes = [];
        bool isWeakened = false;
        foreach (int[] rows in patterns)
        {
            int[] omitted = gaps[rows[0]];
            Dependence dependence = IsRare(rows) ? ofRare : DependenceOf(rows, [.. variables.Except(omitted)], rate);
            (int, double)[] weights = [.. dependence.Weights.ExceptBy(omitted, each => each.Variable)];
            string score =
                weights.Length == 0 || rate == 1
                    ? ""
                    : $", score: {FormulaOf(weights, 1)}, slope: {Rounded(dependence.Slope)}";
            lines.Add($"    - {{ omit: {NamesOf(omitted)}, frequency: {rows.Length}{score} }}");
            causes.UnionWith(dependence.Weights.Select(each => each.Variable));
            isWeakened |= dependence.IsWeakened;
        }

        return new Draft(lines, causes, isWeakened);
    }

    /// <summary>Items that are missing in the same cases go together. The others go independently, which gives the share of complete cases.</summary>
    private (Draft Draft, double CompleteShare) ByItem(int[] complete)
    {
        int[] RowsWithout(int item) => [.. Enumerable.Range(0, data.Rows).Where(i => double.IsNaN(data[i, item]))];
        List<string> lines = [];
        HashSet<int> causes = [];
        bool isWeakened = false;
        double[] staying = [.. Enumerable.Repeat(1.0, scores.RowCount)];
        foreach (
            int[] items in variables
                .Except(complete)
                .GroupBy(item => string.Join(',', RowsWithout(item)), (_, same) => same.ToArray())
        )
        {
            int[] rows = RowsWithout(items[0]);
            double rate = (double)rows.Length / data.Rows;
            Dependence dependence = DependenceOf(rows, complete, rate);
            string keys = $"items: {NamesOf(items)}, {(items.Length > 1 ? "together: true, " : "")}rate: {Share(rate)}";
            lines.Add(
                dependence.Weights.Count == 0
                    ? $"- {{ kind: mcar, {keys} }}"
                    : $"- {{ kind: formula, {keys}, log_odds: {FormulaOf(dependence.Weights, dependence.Slope)} }}"
            );
            causes.UnionWith(dependence.Weights.Select(each => each.Variable));
            isWeakened |= dependence.IsWeakened;
            staying = [.. staying.Zip(dependence.Chances, (before, chance) => before * (1 - chance))];
        }

        return (new Draft(lines, causes, isWeakened), staying.Average());
    }

    private Dependence DependenceOf(IEnumerable<int> rows, int[] candidates, double rate)
    {
        var isCase = new bool[data.Rows];
        foreach (int row in rows)
        {
            isCase[row] = true;
        }

        return Dependence.Of(scores, isCase, candidates, rate);
    }

    private string NamesOf(int[] items) => YamlWords.List(items.Select(item => data.Names[item]));

    private string FormulaOf(IEnumerable<(int Variable, double Weight)> weights, double factor)
    {
        IEnumerable<string> terms = weights.Select(each =>
            $"{(each.Weight < 0 ? "-" : "+")} {Rounded(factor * Math.Abs(each.Weight))}*z({YamlWords.Name(data.Names[each.Variable])})"
        );
        string sum = string.Join(' ', terms);
        return YamlWords.Text(sum[0] == '+' ? sum[2..] : "-" + sum[2..]);
    }

    private sealed record Draft(IReadOnlyList<string> Lines, HashSet<int> Causes, bool IsWeakened);
}
