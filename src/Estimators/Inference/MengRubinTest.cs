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
    private int count;
    private int cases;

    public void Add(Solution solution)
    {
        using Workspace.Mark scope = workspace.Scope();
        count++;
        cases = solution.Cases;
        meanStatistic += (Math.Max(0, LikelihoodRatioTest.Of(solution)) - meanStatistic) / count;
        Matrix free = workspace.Matrix(1, model.FreeCount);
        solution.Free.CopyTo(free.Row(0));
        UpdateMean(meanFree, free);
        Moments moments = solution.Blocks.Single().Statistics.Moments;
        UpdateMean(meanMoments.Covariance, moments.Covariance);
        Matrix deviation = UpdateMean(meanMoments.Mean, moments.Mean);
        Products.AddTransposeProduct((count - 1.0) / count, deviation, deviation, scatterOfMeans);
    }

    /// <summary>
    /// A log-likelihood is linear in the raw moments, so its mean is its value on the data sets' union.
    /// </summary>
    public double Statistic(int df)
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
        double atPooled = 2 * (likelihood.Evaluate(implied.Observed) - likelihood.Evaluate(meanMoments));
        double varianceIncrease = Math.Max(0, (count + 1.0) / (df * (count - 1.0)) * (meanStatistic - atPooled));
        return atPooled / (1 + varianceIncrease);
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
