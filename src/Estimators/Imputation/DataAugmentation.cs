using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Imputation;

/// <summary>
/// <c>mni</c>: EM for the unrestricted normal model, then one chain of data augmentation under the Jeffreys prior
/// (Schafer, 1997, section 5.4). Only the copies that are handed over are rounded.
/// </summary>
internal sealed class DataAugmentation(ScoreOptions options, int steps) : IImputer
{
    /// <summary>EM only starts the chain, so the criterion of Schafer's program norm is enough.</summary>
    private static readonly EmRule Start = new(Tolerance: 1e-4, Iterations: 1000);

    public Outcome Impute(Sample sample, int count, RandomStream random, Action<Matrix> completed)
    {
        Workspace workspace = sample.Scratch;
        Matrix data = WithCovariate(sample);
        Matrix copy = workspace.Copy(sample.Items);
        (Expectation step, Saturated em) = SaturatedFit.Of(data, Start, workspace, sample.Patterns);
        (Moments start, Outcome outcome) = em;
        if (outcome.Has(Problems.Singular) || data.Rows <= data.Columns + 1)
        {
            return new Outcome(Problems.Singular, outcome.Reason) | Outcome.SingularData;
        }
        var chain = new NormalChain(data, sample.Patterns, start.Mean, step.Precision, workspace);
        ScoreRange[] ranges = options.RangesOf(sample);
        for (int done = 1; done <= count * (long)steps; done++)
        {
            // The first I-step uses the estimates of EM.
            bool hasParameters = done == 1 || chain.TryDrawParameters(random);
            if (!hasParameters || !chain.TryDrawMissing(random))
            {
                return new Outcome(Problems.Singular, "data augmentation reached a singular covariance matrix");
            }
            workspace.OnProgress?.Invoke(new WorkDone("steps", done, count * (long)steps));
            if (done % steps == 0)
            {
                chain.Fill(copy, ranges);
                completed(copy);
            }
        }
        return default;
    }

    private Matrix WithCovariate(Sample sample)
    {
        if (options.Covariate is null)
        {
            return sample.Items;
        }
        Matrix data = sample.Scratch.Matrix(sample.Items.Rows, sample.Items.Columns + 1);
        foreach ((int i, double value) in options.CovariateOf(sample).Index())
        {
            sample.Items.Row(i).CopyTo(data.Row(i));
            data.Row(i)[^1] = value;
        }
        return data;
    }
}
