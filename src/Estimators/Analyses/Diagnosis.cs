using Sim.Estimators.Normal;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Estimators.Analyses;

/// <summary>Names what is wrong with a data set, where a failed fit can say only that a matrix is singular.</summary>
internal static class Diagnosis
{
    private const int MostPairs = 3;

    /// <param name="sample">The data.</param>
    /// <param name="hasFailed">Few complete cases are worth a word only once they have led to trouble.</param>
    public static List<string> Of(Sample sample, bool hasFailed)
    {
        (IReadOnlyList<string> names, ColumnSummary summary, Workspace workspace) = (
            sample.Analysis.Items,
            sample.Summary,
            sample.Scratch
        );
        using Workspace.Mark scope = workspace.Scope();
        int[] varying = [.. Enumerable.Range(0, names.Count).Where(j => summary.Variance[j] > 0)];
        List<string> findings =
        [
            .. Enumerable
                .Range(0, names.Count)
                .Except(varying)
                .Select(j =>
                    summary.Count[j] == 0
                        ? $"'{names[j]}' has no observed value. Leave it out."
                        : $"'{names[j]}' is constant: every observed value is {Numbers.Exact(summary.Lowest[j])}. Leave it out."
                ),
        ];
        Matrix together = Together(sample);
        (int, int)[] apart = [.. from j in varying from k in varying where j < k && together[j, k] == 0 select (j, k)];
        findings.AddRange(
            apart
                .Take(MostPairs)
                .Select(pair =>
                    $"'{names[pair.Item1]}' and '{names[pair.Item2]}' are never observed together, so nothing tells their covariance. Leave one out, or use fiml with a model that implies it."
                )
        );
        findings.AddRange(
            apart.Length > MostPairs ? [$"{apart.Length - MostPairs} more pairs are never observed together."] : []
        );
        findings.AddRange(
            Collinear(sample.Items, varying, names, workspace)
                .Concat(sample.Analysis.Model is null ? [] : CollinearScales(sample))
                .Take(1)
        );
        if (hasFailed && sample.Patterns.CompleteRows is int complete && complete <= names.Count && findings.Count == 0)
        {
            findings.Add(
                $"there are too few complete rows: {complete} for {names.Count} variables. The saturated likelihood of stage 1 then has no maximum. Use fewer variables, or mi-pmm."
            );
        }
        return findings;
    }

    /// <summary>For each pair of items, the number of patterns that have both.</summary>
    private static Matrix Together(Sample sample)
    {
        Matrix seen = sample.Scratch.Matrix(sample.Patterns.Count, sample.Items.Columns),
            together = sample.Scratch.Matrix(seen.Columns, seen.Columns);
        for (int g = 0; g < seen.Rows; g++)
        {
            seen.Row(g).Fill(1);
            foreach (int j in sample.Patterns.Missing(g))
            {
                seen[g, j] = 0;
            }
        }
        Products.AddCrossProduct(1, seen, together);
        return together;
    }

    private static IEnumerable<string> CollinearScales(Sample sample) =>
        Collinear(
            sample.Scores,
            [.. Enumerable.Range(0, sample.Scores.Columns)],
            [.. sample.Analysis.Scales.Select(scale => scale.Name)],
            sample.Scratch
        );

    /// <summary>The first variable that the earlier ones determine in the complete cases, if those are enough to tell.</summary>
    private static IEnumerable<string> Collinear(
        Matrix data,
        int[] variables,
        IReadOnlyList<string> names,
        Workspace workspace
    )
    {
        int[] rows =
        [
            .. Enumerable.Range(0, data.Rows).Where(i => Array.TrueForAll(variables, j => !double.IsNaN(data[i, j]))),
        ];
        if (rows.Length <= variables.Length + 1)
        {
            return [];
        }
        Matrix complete = workspace.Matrix(rows.Length, variables.Length);
        foreach (
            (int i, int j) in from i in Enumerable.Range(0, rows.Length)
            from j in Enumerable.Range(0, variables.Length)
            select (i, j)
        )
        {
            complete[i, j] = data[rows[i], variables[j]];
        }
        Matrix covariance = Moments.Of(complete, workspace).Covariance,
            factor = workspace.Copy(covariance);
        if (Cholesky.FactorSemidefinite(factor, 1e-8) is not (> 0 and int dependent))
        {
            return [];
        }
        double[] slopes = covariance.Row(dependent)[..dependent].ToArray();
        Cholesky.Solve(factor, slopes);
        string[] others =
        [
            .. Enumerable
                .Range(0, dependent)
                .Where(j => slopes[j] * slopes[j] * covariance[j, j] > 1e-6 * covariance[dependent, dependent])
                .Select(j => $"'{names[variables[j]]}'"),
        ];
        return others.Length == 0
            ? []
            :
            [
                $"'{names[variables[dependent]]}' is collinear with {string.Join(", ", others)}: it is a linear function of {(others.Length > 1 ? "them" : "it")}. Leave one out.",
            ];
    }
}
