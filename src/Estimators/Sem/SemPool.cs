using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>Pools the proper fits to completed data by Rubin's rules, with the D3 test of Meng and Rubin (1992).</summary>
internal sealed class SemPool(MaximumLikelihood likelihood, TermList terms, Sample sample, int fewest) : IImputationPool
{
    private readonly SemModel model = likelihood.Model;
    private readonly RubinsRules[] outputs = new RubinsRules[likelihood.Model.Outputs.Length];
    private readonly Matrix meanFree = sample.Scratch.Matrix(1, likelihood.Model.FreeCount);
    private readonly Moments meanMoments = Moments.Zero(likelihood.Model.ObservedCount, sample.Scratch);
    private readonly Matrix scatterOfMeans = sample.Scratch.Matrix(
        likelihood.Model.ObservedCount,
        likelihood.Model.ObservedCount
    );
    private double meanChiSquare;
    private int count;
    private Outcome lost;

    public void Add(Matrix items)
    {
        Workspace workspace = sample.Scratch;
        using Workspace.Mark scope = workspace.Scope();
        Moments moments = sample.Analysis.Scoring.MomentsOf(items, workspace);
        Matrix free = workspace.Matrix(1, model.FreeCount);
        Fit fit = likelihood.FitComplete(moments, items.Rows, workspace, free.Row(0));
        if (!fit.Outcome.IsOk)
        {
            lost |= fit.Outcome;
            return;
        }
        count++;
        for (int i = 0; i < outputs.Length; i++)
        {
            outputs[i].Add(fit.Estimates[i]);
        }
        meanChiSquare += (fit.Estimates[outputs.Length].Value - meanChiSquare) / count;
        MoveToward(meanFree, free);
        MoveToward(meanMoments.Covariance, moments.Covariance);
        MoveToward(meanMoments.Mean, moments.Mean);
        Products.AddTransposeProduct((count - 1.0) / count, moments.Mean, moments.Mean, scatterOfMeans);
    }

    public Fit Finish()
    {
        var fit = new Fit(terms);
        fit.Estimates[^1] = new Estimate(count);
        if (count < fewest)
        {
            fit.Outcome = new Outcome(
                Problems.Nonconverged,
                $"too few completed data sets gave a proper fit: {lost.Reason}"
            );
            return fit;
        }
        for (int i = 0; i < outputs.Length; i++)
        {
            fit.Estimates[i] = outputs[i].Pooled;
        }
        SemReport.AddTest(fit, model, model.Df > 0 ? MengRubin() : 0);
        return fit;
    }

    /// <summary>Updates a running mean, and leaves the deviation from the old mean in <paramref name="value"/>.</summary>
    private void MoveToward(Matrix mean, Matrix value)
    {
        Vectors.AddScaled(value, -1, mean);
        Vectors.AddScaled(mean, 1.0 / count, value);
    }

    /// <summary>A log-likelihood is linear in the raw moments, so its mean over the data sets is its value on their union.</summary>
    private double MengRubin()
    {
        Workspace workspace = sample.Scratch;
        Moments union = meanMoments with { Covariance = workspace.Copy(meanMoments.Covariance) };
        Vectors.AddScaled(union.Covariance, 1.0 / count, scatterOfMeans);
        var average = new CompleteLikelihood(union, sample.Items.Rows, workspace);
        var implied = new ImpliedMoments(model, workspace);
        double atPooled = implied.TryMoveTo(meanFree.Row(0))
            ? 2 * (average.Evaluate(implied.Observed) - average.Evaluate(meanMoments))
            : double.NaN;
        double increase = Math.Max(0, (count + 1.0) / (model.Df * (count - 1.0)) * (meanChiSquare - atPooled));
        return atPooled / (1 + increase);
    }
}
