using Sim.Estimators.Analyses;
using Sim.Numerics;

namespace Sim.Estimators.Scaling;

/// <summary>
/// Mokken's (1971) automated item selection, with the tests and the Bonferroni correction of mokken::aisp. A scale opens
/// with the best pair of free items, and then takes the item that keeps its H highest, until none qualifies.
/// </summary>
internal static class MokkenSelection
{
    /// <summary>For each item the number of its scale, in order of selection; 0 for none.</summary>
    public static int[] Select(ItemCovariances items, int[] eligible, int cases, ScaleRules rules, Workspace workspace)
    {
        var clusters = new int[items.Observed.Rows];
        List<int> free = [.. eligible];
        for (int scale = 1; free.Count > 1; scale++)
        {
            double tests = free.Count * (free.Count - 1) / 2.0;
            if (BestPair(items, free, Critical(rules, tests, cases), rules.LowerBound) is not (int first, int second))
            {
                break;
            }
            Grow(items, first, second, free, tests, cases, rules, workspace, item => clusters[item] = scale);
        }
        return clusters;
    }

    /// <summary>The least correlation that is significant after so many tests.</summary>
    private static double Critical(ScaleRules rules, double tests, int cases) =>
        -Gaussian.Quantile(rules.Level / tests) / Math.Sqrt(cases - 1);

    private static (int, int)? BestPair(ItemCovariances items, List<int> free, double critical, double lowerBound)
    {
        ((int, int)? pair, double best) = (null, Math.BitDecrement(lowerBound));
        for (int a = 0; a < free.Count; a++)
        {
            Span<double> observed = items.Observed.Row(free[a]),
                largest = items.Largest.Row(free[a]);
            for (int b = a + 1; b < free.Count; b++)
            {
                int k = free[b];
                if (
                    observed[k] / largest[k] > best
                    && observed[k] >= critical * Math.Sqrt(observed[free[a]] * items.Observed[k, k])
                )
                {
                    (pair, best) = ((free[a], k), observed[k] / largest[k]);
                }
            }
        }
        return pair;
    }

    private static void Grow(
        ItemCovariances items,
        int first,
        int second,
        List<int> free,
        double tests,
        int cases,
        ScaleRules rules,
        Workspace workspace,
        Action<int> select
    )
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix withScale = workspace.Matrix(2, items.Observed.Rows);
        List<int> candidates = [.. free];
        double observed = 0,
            largest = 0,
            variances = 0;
        for (int next = first; next >= 0; )
        {
            int added = next;
            select(added);
            free.Remove(added);
            (observed, largest, variances) = (
                observed + withScale[0, added],
                largest + withScale[1, added],
                variances + items.Observed[added, added]
            );
            Vectors.AddScaled(withScale.Vectors(0), 1, items.Observed.Vectors(added));
            Vectors.AddScaled(withScale.Vectors(1), 1, items.Largest.Vectors(added));
            candidates.RemoveAll(item => item == added || items.Observed[added, item] < 0);
            if (added == first)
            {
                next = second;
                continue;
            }
            double critical = Critical(rules, tests += candidates.Count, cases),
                best = double.MinValue;
            next = -1;
            foreach (int item in candidates)
            {
                double own = withScale[0, item],
                    ownLargest = withScale[1, item],
                    enlarged = (observed + own) / (largest + ownLargest);
                if (
                    enlarged > best
                    && own / ownLargest >= rules.LowerBound
                    && own >= critical * Math.Sqrt(items.Observed[item, item] * variances)
                )
                {
                    (next, best) = (item, enlarged);
                }
            }
        }
    }
}
