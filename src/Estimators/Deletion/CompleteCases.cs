using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models;
using Sim.Numerics;

namespace Sim.Estimators.Deletion;

/// <summary><c>listwise</c>: the cases that answered every item. <c>ml</c> is the same, but refuses to delete any.</summary>
internal sealed class CompleteCases(ICompleteAnalysis analysis, bool deletes) : IMethod
{
    public TermList Terms => analysis.Terms;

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

    public Fit Apply(Sample sample, RandomStream random)
    {
        Matrix items = sample.Items,
            kept = sample.Scratch.Matrix(items.Rows, items.Columns);
        int[] scored = sample.Analysis.ScoredItems;
        int count = 0;
        for (int i = 0; i < items.Rows; i++)
        {
            if (IsComplete(items.Row(i), scored))
            {
                foreach (int item in scored)
                {
                    kept[count, item] = items[i, item];
                }
                count++;
            }
        }
        if (!deletes && count < items.Rows)
        {
            throw new InputException(
                "ml needs complete data, and some values are missing. Use fiml, or listwise to delete those cases."
            );
        }
        Fit fit =
            count < 2
                ? new Fit(Terms, new Outcome(Problems.Singular, "fewer than two cases are complete"))
                : analysis.Analyse(kept.Slice(0, count), sample);
        fit.Cases = count;
        return fit;
    }
}
