using Sim.Estimators.Analyses;
using Sim.Numerics;

namespace Sim.Estimators.Scaling;

/// <summary>
/// Mokken's (1971) automated item selection, with the tests and the Bonferroni correction of mokken::aisp. A scale
/// opens with the best pair of free items, and then takes the item that keeps its H highest, until none qualifies.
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
            double critical = Critical(rules, tests, cases);
            if (BestPair(items, free, critical, rules.LowerBound) is not (int first, int second))
            {
                break;
            }
            using Workspace.Mark scope = workspace.Scope();
            var growing = new GrowingScale(items, free, clusters, scale, workspace);
            growing.Add(first);
            int? next = second;
            while (next is int item)
            {
                growing.Add(item);
                tests += growing.Candidates.Count;
                next = growing.BestCandidate(Critical(rules, tests, cases), rules.LowerBound);
            }
        }
        return clusters;
    }

    /// <summary>The least correlation that is significant after so many tests.</summary>
    private static double Critical(ScaleRules rules, double tests, int cases) =>
        -Gaussian.Quantile(rules.Level / tests) / Math.Sqrt(cases - 1);

    private static (int, int)? BestPair(ItemCovariances items, List<int> free, double critical, double lowerBound)
    {
        (int, int)? pair = null;
        double best = Math.BitDecrement(lowerBound);
        for (int a = 0; a < free.Count; a++)
        {
            Span<double> observed = items.Observed.Row(free[a]);
            Span<double> largest = items.Largest.Row(free[a]);
            for (int b = a + 1; b < free.Count; b++)
            {
                int k = free[b];
                double h = observed[k] / largest[k];
                if (h > best && observed[k] >= critical * Math.Sqrt(observed[free[a]] * items.Observed[k, k]))
                {
                    pair = (free[a], k);
                    best = h;
                }
            }
        }
        return pair;
    }

    /// <summary>A scale under construction. An item that it takes leaves the free ones and gets its number.</summary>
    private ref struct GrowingScale(
        ItemCovariances items,
        List<int> free,
        int[] clusters,
        int number,
        Workspace workspace
    )
    {
        /// <summary>For each item, the sum of its covariances with the scale's items.</summary>
        private readonly Matrix observedWithScale = workspace.Matrix(1, items.Observed.Rows);
        private readonly Matrix largestWithScale = workspace.Matrix(1, items.Observed.Rows);

        /// <summary>The numerator of the scale's H.</summary>
        private double observed;

        /// <summary>Its denominator.</summary>
        private double largest;
        private double variances;

        /// <summary>The free items that have no negative covariance with an item of the scale.</summary>
        public List<int> Candidates { get; } = [.. free];

        public void Add(int item)
        {
            clusters[item] = number;
            free.Remove(item);
            observed += observedWithScale[0, item];
            largest += largestWithScale[0, item];
            variances += items.Observed[item, item];
            Vectors.AddScaled(observedWithScale.Vectors(0), 1, items.Observed.Vectors(item));
            Vectors.AddScaled(largestWithScale.Vectors(0), 1, items.Largest.Vectors(item));
            Matrix covariances = items.Observed;
            Candidates.RemoveAll(other => other == item || covariances[item, other] < 0);
        }

        /// <summary>Of the candidates that qualify, the one that keeps the scale's H highest.</summary>
        public readonly int? BestCandidate(double critical, double lowerBound)
        {
            int? best = null;
            double bestH = double.MinValue;
            foreach (int item in Candidates)
            {
                double itemObserved = observedWithScale[0, item];
                double itemLargest = largestWithScale[0, item];
                double scaleH = (observed + itemObserved) / (largest + itemLargest);
                if (
                    scaleH > bestH
                    && itemObserved / itemLargest >= lowerBound
                    && itemObserved >= critical * Math.Sqrt(items.Observed[item, item] * variances)
                )
                {
                    best = item;
                    bestH = scaleH;
                }
            }
            return best;
        }
    }
}
