using Sim.Estimators.Fits;
using Sim.Estimators.Losses;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>D3, the likelihood-ratio test over the solutions of completed data sets (Meng and Rubin, 1992).</summary>
internal sealed class MengRubinTest(SemModel model, Workspace workspace) : IPooledTest
{
    private readonly Matrix meanFree = workspace.Matrix(1, model.FreeCount);
    private readonly GroupSums[] groups = [.. model.Groups.Select(group => new GroupSums(group, workspace))];
    private double meanStatistic;
    private int count;

    public void Add(Solution solution)
    {
        using Workspace.Mark scope = workspace.Scope();
        count++;
        meanStatistic += (Math.Max(0, LikelihoodRatioTest.Of(solution)) - meanStatistic) / count;
        Matrix free = workspace.Matrix(1, model.FreeCount);
        solution.Free.CopyTo(free.Row(0));
        UpdateMean(meanFree, free);
        foreach ((GroupSums sums, LossBlock block) in groups.Zip(solution.Blocks))
        {
            Moments moments = block.Statistics.Moments;
            sums.Cases = block.Statistics.Cases;
            UpdateMean(sums.Mean.Covariance, moments.Covariance);
            Matrix deviation = UpdateMean(sums.Mean.Mean, moments.Mean);
            Products.AddTransposeProduct((count - 1.0) / count, deviation, deviation, sums.ScatterOfMeans);
        }
    }

    public Misfit Misfit()
    {
        var ratios = new PooledRatios(meanStatistic, SumAtPooled(Ratio), count);
        return new Misfit(ChiSquareTerms.Rounded(ratios.Statistic(model.Df), model.Df), model.Df) { Pooled = ratios };
    }

    /// <summary>Of the mean moments, at the mean parameters.</summary>
    public double Srmr() =>
        SumAtPooled((sums, implied) => sums.Cases * IndexFormulas.Srmr(sums.Model, sums.Mean, implied, []))
        / groups.Sum(sums => sums.Cases);

    /// <summary>Over the groups, of a function of their sums and of their moments at the mean parameters.</summary>
    private double SumAtPooled(Func<GroupSums, Moments, double> value) =>
        groups.Sum(sums =>
        {
            using Workspace.Mark scope = workspace.Scope();
            var implied = new ImpliedMoments(sums.Model, workspace);
            return implied.TryMoveTo(meanFree.Row(0)) ? value(sums, implied.Observed) : double.NaN;
        });

    /// <summary>A log-likelihood is linear in the raw moments, so its mean is its value on the data sets' union.</summary>
    private double Ratio(GroupSums sums, Moments implied)
    {
        Moments union = sums.Mean with { Covariance = workspace.Copy(sums.Mean.Covariance) };
        Vectors.AddScaled(union.Covariance, 1.0 / count, sums.ScatterOfMeans);
        var likelihood = new NormalLikelihood(new SampleMoments(union, sums.Cases), workspace);
        return 2 * (likelihood.Evaluate(implied) - likelihood.Evaluate(sums.Mean));
    }

    /// <summary>Returns the value's deviation from the old mean.</summary>
    private Matrix UpdateMean(Matrix mean, Matrix value)
    {
        Matrix deviation = workspace.Copy(value);
        Vectors.AddScaled(deviation, -1, mean);
        Vectors.AddScaled(mean, 1.0 / count, deviation);
        return deviation;
    }

    private sealed class GroupSums(SemModel model, Workspace workspace)
    {
        public SemModel Model => model;

        public Moments Mean { get; } = Moments.Zero(model.ObservedCount, workspace);

        public Matrix ScatterOfMeans { get; } = workspace.Matrix(model.ObservedCount, model.ObservedCount);

        public int Cases { get; set; }
    }
}
