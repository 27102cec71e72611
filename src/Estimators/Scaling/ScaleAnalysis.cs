using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Scaling;

/// <summary>Which scale statistics to compute, and the settings of Mokken's item selection.</summary>
internal sealed record ScaleRules(
    bool Alpha = true,
    bool H = true,
    bool Clusters = true,
    bool ComparesWithOriginal = false,
    double LowerBound = 0.3,
    double Level = 0.05
);

/// <summary>Cronbach's alpha and Loevinger's H of each scale, and the Mokken scales of all their items together.</summary>
internal sealed class ScaleAnalysis : ICompleteAnalysis
{
    public const string Alpha = "alpha";
    public const string H = "H";
    public const string Cluster = "cluster";

    public static readonly Term ClassError = Term.Named("class_error");

    private readonly Analysis analysis;
    private readonly ScaleRules rules;
    private readonly (Term Term, bool IsAlpha, int[] Items, double[] Weights)[] coefficients;

    public ScaleAnalysis(Analysis analysis)
    {
        (this.analysis, rules) = (analysis, analysis.ScaleRules);
        foreach (Scale scale in analysis.Scales)
        {
            if (
                scale.Items.Count < 2
                || scale.Items.Any(item => item.Sign != analysis.Keys[analysis.Items.IndexOf(item.Name)])
            )
            {
                throw scale.Place.Fault(
                    $"for alpha and H, '{scale.Name}' needs at least two items, each keyed as in every other scale."
                );
            }
        }
        IEnumerable<(Term, bool, int[], double[])> Of(string name, bool wanted) =>
            analysis
                .Scales.Where(_ => wanted)
                .Select(scale =>
                    (
                        Term.Indexed(name, scale.Name),
                        name == Alpha,
                        scale.Items.Select(item => analysis.Items.IndexOf(item.Name)).ToArray(),
                        scale.Items.Select(item => item.Weight).ToArray()
                    )
                );
        coefficients = [.. Of(Alpha, rules.Alpha), .. Of(H, rules.H)];
        Terms = new([
            .. coefficients.Select(coefficient => coefficient.Term),
            .. analysis
                .ScoredItems.Where(_ => rules.Clusters)
                .Select(item => Term.Indexed(Cluster, analysis.Items[item])),
            .. rules is { Clusters: true, ComparesWithOriginal: true } ? [ClassError] : (Term[])[],
        ]);
    }

    public TermList Terms { get; }

    public TermList PooledTerms => Terms;

    /// <summary>Alpha is that of the weighted sum. H ignores the weights.</summary>
    public IEnumerable<(Term Term, double Value)> Coefficients(ItemCovariances items) =>
        coefficients.Select(scale =>
        {
            double variances = 0,
                weighted = 0,
                observed = 0,
                largest = 0;
            for (int a = 0; a < scale.Items.Length; a++)
            {
                int j = scale.Items[a];
                variances += scale.Weights[a] * scale.Weights[a] * items.Observed[j, j];
                for (int b = 0; b < a; b++)
                {
                    int k = scale.Items[b];
                    (weighted, observed, largest) = (
                        weighted + 2 * scale.Weights[a] * scale.Weights[b] * items.Observed[j, k],
                        observed + items.Observed[j, k],
                        largest + items.Largest[j, k]
                    );
                }
            }
            return (
                scale.Term,
                scale.IsAlpha
                    ? scale.Items.Length / (scale.Items.Length - 1.0) * weighted / (variances + weighted)
                    : observed / largest
            );
        });

    public Fit Analyse(Matrix items, Sample sample)
    {
        var pool = new Pool(this, sample);
        pool.Add(items);
        return pool.Finish();
    }

    public IImputationPool StartPool(Sample sample, int fewest) => new Pool(this, sample);

    private int[] Select(ItemCovariances covariances, int cases, Workspace workspace) =>
        MokkenSelection.Select(covariances, analysis.ScoredItems, cases, rules, workspace);

    private int[] OriginalClusters(Sample sample) => sample.Shared(rules, () =>
        {
            using Workspace.Mark scope = sample.Scratch.Scope();
            return Select(
                ItemCovariances.Of(sample.OriginalItems, analysis.Keys, wantsLargest: true, sample.Scratch),
                sample.OriginalItems.Rows,
                sample.Scratch
            );
        });

    /// <summary>Averages alpha and H, takes the modal clusters, and pools alpha's interval on the scale -ln(1 - alpha) / 2.</summary>
    private sealed class Pool(ScaleAnalysis owner, Sample sample) : IImputationPool
    {
        private readonly double[] sums = new double[owner.coefficients.Length];
        private readonly RubinsRules[] transformed = new RubinsRules[owner.coefficients.Length];
        private readonly List<int[]> solutions = [];
        private int count;

        public void Add(Matrix items)
        {
            using Workspace.Mark scope = sample.Scratch.Scope();
            ItemCovariances covariances = ItemCovariances.Of(
                items,
                owner.analysis.Keys,
                owner.rules.H || owner.rules.Clusters,
                sample.Scratch
            );
            count++;
            foreach ((int i, (_, double value)) in owner.Coefficients(covariances).Index())
            {
                // The variance is that of Bonett (2002).
                double length = owner.coefficients[i].Items.Length;
                sums[i] += value;
                transformed[i]
                    .Add(
                        new Estimate(
                            -Math.Log(1 - value) / 2,
                            Math.Sqrt(length / (2 * (length - 1) * (items.Rows - 2)))
                        )
                    );
            }
            if (owner.rules.Clusters)
            {
                solutions.Add(owner.Select(covariances, items.Rows, sample.Scratch));
            }
        }

        public Fit Finish()
        {
            var fit = new Fit(
                owner.Terms,
                Array.TrueForAll(sums, double.IsFinite)
                    ? default
                    : new Outcome(Problems.Singular, "a scale has no variance")
            );
            for (int i = 0; i < sums.Length; i++)
            {
                Estimate z = transformed[i].Pooled;
                double half = owner.coefficients[i].IsAlpha ? Gaussian.CriticalT(z.Df) * z.Se : double.NaN;
                fit.Estimates[i] = new Estimate(
                    sums[i] / count,
                    Lower: 1 - Math.Exp(-2 * (z.Value - half)),
                    Upper: 1 - Math.Exp(-2 * (z.Value + half))
                );
            }
            if (solutions.Count > 0)
            {
                int[] reference = owner.rules.ComparesWithOriginal ? owner.OriginalClusters(sample) : solutions[0];
                int[] modal = count == 1 ? solutions[0] : Clusterings.Modal(solutions, reference, sample.Scratch);
                foreach ((int i, int item) in owner.analysis.ScoredItems.Index())
                {
                    fit.Estimates[sums.Length + i] = new Estimate(modal[item]);
                }
                fit.Estimates[^1] = owner.rules.ComparesWithOriginal
                    ? new Estimate(Clusterings.Errors(modal, reference, sample.Scratch))
                    : fit.Estimates[^1];
            }
            return fit;
        }
    }
}
