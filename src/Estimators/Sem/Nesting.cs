using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Inference;
using Sim.Estimators.Losses;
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
            ILoss[] losses =
            [
                .. groups.Select(moments => new NormalLikelihood(new SampleMoments(moments, NominalCases), workspace)),
            ];
            return new Search(model, new FitRules(), workspace).Minimize(losses).Solution;
        }
        return Fit(restricted, restricted.Groups.Select(Arbitrary)) is Solution inner
            && Fit(general, inner.Blocks.Select(block => block.Implied.Observed)) is Solution outer
            && LikelihoodRatioTest.Of(outer) > PerfectFit;
    }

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
        return moments;
    }
}
