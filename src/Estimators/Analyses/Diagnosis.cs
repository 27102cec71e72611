using Sim.Estimators.Normal;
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
        if (sample.Groups.Count > 1)
        {
            return
            [
                .. sample.Groups.SelectMany(group =>
                    Of(group, hasFailed).Select(finding => $"in the group {group.GroupName}, {finding}")
                ),
            ];
        }
        using Workspace.Mark scope = sample.Scratch.Scope();
        int[] items = [.. Enumerable.Range(0, sample.Analysis.Items.Count)];
        int[] varying = [.. items.Where(item => sample.Summary.Variance[item] > 0)];
        List<string> findings =
        [
            .. items.Except(varying).Select(item => Constant(sample, item)),
            .. UnknownCovariances(sample),
        ];
        if (
            (Collinearity.Find(sample.Items, varying, sample.Analysis.Items, sample.Scratch) ?? CollinearScales(sample))
            is string collinear
        )
        {
            findings.Add(collinear);
        }
        int complete = sample.Patterns.CompleteRows;
        if (hasFailed && complete <= items.Length && findings.Count == 0)
        {
            findings.Add(
                $"there are too few complete rows: {complete} for {items.Length} variables. "
                    + "The saturated likelihood of stage 1 then has no maximum. Use fewer variables, or mi-pmm."
            );
        }
        return findings;
    }

    private static string Constant(Sample sample, int item)
    {
        string name = sample.Analysis.Items[item];
        if (sample.Summary.Count[item] == 0)
        {
            return $"'{name}' has no observed value. Leave it out.";
        }
        string value = Numbers.Exact(sample.Summary.Lowest[item]);
        return $"'{name}' is constant: every observed value is {value}. Leave it out.";
    }

    private static IEnumerable<string> UnknownCovariances(Sample sample)
    {
        IReadOnlyList<UnknownPair> pairs = sample.UnknownPairs;
        foreach (UnknownPair pair in pairs.Take(MostPairs))
        {
            yield return $"{pair.Describe(sample.Analysis.Items)}, so nothing tells their covariance. "
                + "Leave one out, or use fiml with a model that implies it.";
        }
        if (pairs.Count > MostPairs)
        {
            yield return $"nothing tells the covariances of {pairs.Count - MostPairs} more pairs.";
        }
    }

    private static string? CollinearScales(Sample sample)
    {
        if (sample.Analysis.Model is null)
        {
            return null;
        }
        string[] names = [.. sample.Analysis.Scales.Select(scale => scale.Name)];
        return Collinearity.Find(sample.Scores, [.. Enumerable.Range(0, names.Length)], names, sample.Scratch);
    }
}
