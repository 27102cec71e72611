using Sim.Estimators.Analyses;
using Sim.Estimators.Losses;
using Sim.Estimators.Ordinal;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>
/// Whether one model is nested in another: the other must fit exactly whatever moments it implies (Bentler and Satorra,
/// 2010). One set of such moments tells.
/// </summary>
internal static class Nesting
{
    private const int NominalCases = 1000;
    private const double PerfectFit = 1e-4;

    /// <summary>False also where a search fails, and so nothing is known.</summary>
    public static bool IsRefuted(SemModel restricted, SemModel general)
    {
        var workspace = new Workspace();
        Solution? Fit(SemModel model, IEnumerable<Moments> groups)
        {
            ILoss[] losses = [.. groups.Select(moments => LossOf(model.InGroup(0), moments, workspace))];
            return new Search(model, new FitRules(), workspace).Minimize(losses).Solution;
        }
        return Fit(restricted, restricted.Groups.Select(Arbitrary)) is Solution inner
            && Fit(general, inner.Blocks.Select(block => block.Implied.Observed)) is Solution outer
            && 2 * (outer.Minimum - outer.SaturatedValue()) > PerfectFit;
    }

    private static ILoss LossOf(SemModel model, Moments moments, Workspace workspace) =>
        model.Responses is ResponseMap responses
            ? ResponseWeights.Unweighted(
                new ResponseMoments(moments, NominalCases, [.. responses.Variables]),
                workspace
            )
            : new NormalLikelihood(new SampleMoments(moments, NominalCases), workspace);

    /// <summary>Unequal variables with one factor in common, and another for those that share one in the model.</summary>
    private static Moments Arbitrary(SemModel model, int seed)
    {
        RandomStream random = RandomStream.FromSeed(seed);
        Moments moments = Moments.Zero(model.ObservedCount);
        int[] all = [.. Enumerable.Range(0, moments.Size)];
        IEnumerable<IEnumerable<int>> clusters = model.LoadingsOf.Select(slots =>
            slots.Select(slot => model.Slots[slot].Row)
        );
        foreach (IEnumerable<int> cluster in clusters.Append(all))
        {
            var loadings = new Matrix(1, moments.Size);
            foreach (int j in cluster.Intersect(all))
            {
                loadings[0, j] = 0.5 + random.Uniform() / 2;
            }
            Products.AddCrossProduct(1, loadings, moments.Covariance);
        }
        foreach (int j in all)
        {
            moments.Mean[0, j] = random.Uniform();
            moments.Covariance[j, j] += 0.5 + random.Uniform();
        }
        return model.Responses is null ? moments : Cut(moments, model, random);
    }

    /// <summary>With the ordered variables as standard scores, and uneven thresholds.</summary>
    private static Moments Cut(Moments moments, SemModel model, RandomStream random)
    {
        var thresholds = new Matrix(1, model.ThresholdCount);
        int position = 0;
        foreach (int j in model.Responses!.Variables)
        {
            double sd = Math.Sqrt(moments.Covariance[j, j]);
            for (int k = 0; k < moments.Size; k++)
            {
                moments.Covariance.SetSymmetric(j, k, k == j ? 1 : moments.Covariance[j, k] / sd);
            }
            moments.Mean[0, j] = 0;
            int count = model.Table.Ordered[model.Variables[j]].Length - 1;
            for (int k = 0; k < count; k++)
            {
                thresholds[0, position] = 2 * (k + random.Uniform()) / count - 1;
                position++;
            }
        }
        return moments with { Thresholds = thresholds };
    }
}
