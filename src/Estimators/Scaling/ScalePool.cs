using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Scaling;

/// <summary>
/// Averages alpha and H over completed data sets, takes the modal clusters, and pools alpha's interval on the scale
/// -ln(1 - alpha) / 2.
/// </summary>
internal sealed class ScalePool(ScaleAnalysis scales, Sample sample) : IImputationPool
{
    private readonly ScaleRules rules = sample.Analysis.ScaleRules;
    private readonly double[] sums = new double[scales.Coefficients.Length];
    private readonly RubinsRules[] transformed = new RubinsRules[scales.Coefficients.Length];
    private readonly List<int[]> clusterings = [];
    private int count;

    public void Add(Matrix items)
    {
        using Workspace.Mark scope = sample.Scratch.Scope();
        ItemCovariances covariances = ItemCovariances.Of(
            items,
            sample.Analysis.Keys,
            rules.H || rules.Clusters,
            sample.Scratch
        );
        count++;
        for (int i = 0; i < sums.Length; i++)
        {
            double value = scales.Coefficients[i].Of(covariances);
            sums[i] += value;
            transformed[i].Add(Transform(value, scales.Coefficients[i].Items.Length, items.Rows));
        }
        if (rules.Clusters)
        {
            clusterings.Add(Select(covariances, items.Rows));
        }
    }

    public Fit Finish()
    {
        bool isFinite = Array.TrueForAll(sums, double.IsFinite);
        var fit = new Fit(
            scales.Terms,
            isFinite ? Outcome.Ok : new Outcome(Problems.Singular, "a scale has no variance")
        );
        foreach ((int i, ScaleCoefficient coefficient) in scales.Coefficients.Index())
        {
            Estimate z = transformed[i].Pooled;
            double margin = coefficient.IsAlpha
                ? Gaussian.CriticalT(z.Df, sample.Analysis.Reporting.Confidence) * z.Se
                : double.NaN;
            fit[coefficient.Term] = new Estimate(
                sums[i] / count,
                Lower: AlphaAt(z.Value - margin),
                Upper: AlphaAt(z.Value + margin)
            );
        }
        if (clusterings.Count > 0)
        {
            AddClusters(fit);
        }
        return fit;
    }

    /// <summary>The variance is that of Bonett (2002).</summary>
    private static Estimate Transform(double alpha, double items, int cases) =>
        new(-Math.Log(1 - alpha) / 2, Math.Sqrt(items / (2 * (items - 1) * (cases - 2))));

    private static double AlphaAt(double transformed) => 1 - Math.Exp(-2 * transformed);

    private void AddClusters(Fit fit)
    {
        int[] reference = rules.ComparesWithOriginal ? sample.Shared(rules, OriginalClusters) : clusterings[0];
        int[] modal = count == 1 ? clusterings[0] : Clusterings.Modal(clusterings, reference, sample.Scratch);
        foreach ((Term term, int item) in scales.ClusterTerms.Zip(sample.Analysis.ScoredItems))
        {
            fit[term] = new Estimate(modal[item]);
        }
        if (rules.ComparesWithOriginal)
        {
            fit[ScaleAnalysis.ClassError] = new Estimate(Clusterings.Errors(modal, reference, sample.Scratch));
        }
    }

    private int[] OriginalClusters()
    {
        Matrix original = sample.OriginalItems;
        using Workspace.Mark scope = sample.Scratch.Scope();
        return Select(
            ItemCovariances.Of(original, sample.Analysis.Keys, wantsLargest: true, sample.Scratch),
            original.Rows
        );
    }

    private int[] Select(ItemCovariances covariances, int cases) =>
        MokkenSelection.Select(covariances, sample.Analysis.ScoredItems, cases, rules, sample.Scratch);
}
