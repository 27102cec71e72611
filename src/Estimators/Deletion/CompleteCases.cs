using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Deletion;

/// <summary><c>listwise</c>: the cases that answered every item. <c>ml</c> is the same, but deletes none.</summary>
internal sealed class CompleteCases(ICompleteAnalysis analysis, bool deletes) : IMethod
{
    public TermList Terms => analysis.Terms;

    /// <summary>For a method whose name does not say that it deletes.</summary>
    public bool WarnsOfDeletion { get; init; }

    private static Outcome TooFew => new(Problems.Singular, "fewer than two cases are complete");

    public Fit Apply(Sample sample, RandomStream random)
    {
        (Matrix complete, int[] sizes) = CompleteRows(sample);
        if (!deletes && complete.Rows < sample.Items.Rows)
        {
            throw new InputException(
                "ml needs complete data, and some values are missing. Use fiml, or listwise to delete those cases."
            );
        }
        int fewest = sizes.Min();
        Fit fit =
            fewest < 2
                ? new Fit(Terms, TooFew.In(sample.Groups[sizes.IndexOf(fewest)].GroupName))
                : analysis.Analyse(complete, sample, sizes);
        if (fewest < Coverage.FewestCases)
        {
            fit.Outcome |= sample.CheckCoverage(withAuxiliary: false);
        }
        fit.Cases = complete.Rows;
        if (WarnsOfDeletion && complete.Rows < sample.Items.Rows)
        {
            fit.Warn($"{sample.Items.Rows - complete.Rows} incomplete cases are deleted. mlr would use them.");
        }
        return fit;
    }

    /// <summary>With their number in each group. Auxiliary variables do not count, and are left at 0.</summary>
    private static (Matrix Rows, int[] Sizes) CompleteRows(Sample sample)
    {
        Matrix kept = sample.Scratch.Matrix(sample.Items.Rows, sample.Items.Columns);
        int[] scored = sample.Analysis.ScoredItems;
        var sizes = new int[sample.GroupSizes.Count];
        int count = 0;
        foreach ((int group, Matrix items) in CaseGroups.Split(sample.Items, sample.GroupSizes).Index())
        {
            for (int i = 0; i < items.Rows; i++)
            {
                if (IsComplete(items.Row(i), scored))
                {
                    foreach (int item in scored)
                    {
                        kept[count, item] = items[i, item];
                    }
                    count++;
                    sizes[group]++;
                }
            }
        }
        return (kept.Slice(0, count), sizes);
    }

    private static bool IsComplete(ReadOnlySpan<double> row, ReadOnlySpan<int> items)
    {
        foreach (int item in items)
        {
            if (double.IsNaN(row[item]))
            {
                return false;
            }
        }
        return true;
    }
}
