using Sim.Estimators.Fits;
using Sim.Estimators.Losses;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>D3, the likelihood-ratio test over the solutions of completed data sets (Meng and Rubin, 1992).</summary>
internal sealed class MengRubinTest(SemModel model, Workspace workspace)
{
    private readonly Matrix meanFree = workspace.Matrix(1, model.FreeCount);
    private readonly Moments meanMoments = Moments.Zero(model.ObservedCount, workspace);
    private readonly Matrix scatterOfMeans = workspace.Matrix(model.ObservedCount, model.ObservedCount);
    private double meanStatistic;
    private TestScaling? meanScaling;
    private int count;
    private int cases;

    public void Add(Solution solution, TestScaling? scaling)
    {
        using Workspace.Mark scope = workspace.Scope();
        count++;
        cases = solution.Cases;
        meanStatistic += (Math.Max(0, LikelihoodRatioTest.Of(solution)) - meanStatistic) / count;
        if (scaling is (double trace, var squares))
        {
            (double meanTrace, double? meanSquares) = meanScaling ?? scaling.Value;
            meanScaling = new(meanTrace + (trace - meanTrace) / count, meanSquares + (squares - meanSquares) / count);
        }
        Matrix free = workspace.Matrix(1, model.FreeCount);
        solution.Free.CopyTo(free.Row(0));
        UpdateMean(meanFree, free);
        Moments moments = solution.Blocks.Single().Statistics.Moments;
        UpdateMean(meanMoments.Covariance, moments.Covariance);
        Matrix deviation = UpdateMean(meanMoments.Mean, moments.Mean);
        Products.AddTransposeProduct((count - 1.0) / count, deviation, deviation, scatterOfMeans);
    }

    public Misfit Misfit()
    {
        int df = Solution.DfOf(model, groups: 1);
        var ratios = new PooledRatios(meanStatistic, AtPooled(), count);
        return new Misfit(ChiSquareTerms.Rounded(ratios.Statistic(df), df), df)
        {
            Pooled = ratios,
            Scaling = meanScaling,
        };
    }

    /// <summary>Of the mean moments, at the mean parameters.</summary>
    public double Srmr()
    {
        using Workspace.Mark scope = workspace.Scope();
        var implied = new ImpliedMoments(model, workspace);
        return implied.TryMoveTo(meanFree.Row(0))
            ? IndexFormulas.Srmr(model, meanMoments, implied.Observed, [])
            : double.NaN;
    }

    /// <summary>
    /// A log-likelihood is linear in the raw moments, so its mean is its value on the data sets' union.
    /// </summary>
    private double AtPooled()
    {
        using Workspace.Mark scope = workspace.Scope();
        var implied = new ImpliedMoments(model, workspace);
        if (!implied.TryMoveTo(meanFree.Row(0)))
        {
            return double.NaN;
        }
        Moments union = meanMoments with { Covariance = workspace.Copy(meanMoments.Covariance) };
        Vectors.AddScaled(union.Covariance, 1.0 / count, scatterOfMeans);
        var likelihood = new NormalLikelihood(new SampleMoments(union, cases), workspace);
        return 2 * (likelihood.Evaluate(implied.Observed) - likelihood.Evaluate(meanMoments));
    }

    /// <summary>Returns the value's deviation from the old mean.</summary>
    private Matrix UpdateMean(Matrix mean, Matrix value)
    {
        Matrix deviation = workspace.Copy(value);
        Vectors.AddScaled(deviation, -1, mean);
        Vectors.AddScaled(mean, 1.0 / count, deviation);
        return deviation;
    }
}
