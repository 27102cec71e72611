using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Resampling;

/// <summary>
/// Any method, with intervals for its defined parameters from normal draws of the free ones (MacKinnon, Lockwood and
/// Williams, 2004; Preacher and Selig, 2012). Standard errors stay those of the delta method.
/// </summary>
internal sealed class MonteCarloIntervals(Func<Analysis, IMethod> build, Analysis analysis, int draws)
    : MethodWrapper(build(analysis.KeepingParameters()), [])
{
    /// <summary>Constraints can make the covariance matrix singular.</summary>
    private const double RankTolerance = 1e-12;

    private readonly double confidence = analysis.Reporting.Confidence;

    public override Fit Apply(Sample sample, RandomStream random)
    {
        Fit fit = ApplyInner(sample, random);
        if (fit.Parameters is not { Covariance: Matrix covariance } parameters)
        {
            return fit;
        }
        using Workspace.Mark scope = sample.Scratch.Scope();
        Output[] defined = [.. parameters.Outputs.Where(output => output.Term.Kind == TermKind.Named)];
        Matrix values = Draw(defined, parameters.Free, covariance, StreamAddress.From(random).Open(0), sample.Scratch);
        foreach ((int k, Output output) in defined.Index())
        {
            Span<double> own = Percentiles.Finite(values.Row(k));
            if (own.Length < draws)
            {
                fit.Warn($"'{output.Term}' has no value in {draws - own.Length} of {draws} draws. They are left out.");
            }
            if (Bootstrap.AreEnough(own.Length, draws))
            {
                (double lower, double upper) = Percentiles.Limits(own, confidence);
                fit[output.Term] = fit[output.Term] with { Lower = lower, Upper = upper };
            }
            else
            {
                fit[output.Term] = new Estimate(fit[output.Term].Value);
            }
        }
        return fit;
    }

    /// <summary>A row for each definition. Only the parameters that they use are drawn.</summary>
    private Matrix Draw(
        Output[] defined,
        double[] estimates,
        Matrix covariance,
        RandomStream random,
        Workspace workspace
    )
    {
        int[] used = [.. defined.SelectMany(output => output.Gradient).Select(each => each.Free).Distinct()];
        Matrix root = workspace.Matrix(used.Length, used.Length);
        for (int a = 0; a < used.Length; a++)
        {
            for (int b = a; b < used.Length; b++)
            {
                root[a, b] = covariance[used[a], used[b]];
            }
        }
        Cholesky.FactorSemidefinite(root, RankTolerance);

        Matrix values = workspace.Matrix(defined.Length, draws);
        Span<double> noise = workspace.Doubles(used.Length);
        Span<double> free = workspace.Doubles(estimates.Length);
        for (int draw = 0; draw < draws; draw++)
        {
            random.FillNormal(noise);
            for (int b = 0; b < used.Length; b++)
            {
                double value = estimates[used[b]];
                for (int a = 0; a <= b; a++)
                {
                    value += noise[a] * root.At(a, b);
                }
                free[used[b]] = value;
            }
            for (int k = 0; k < defined.Length; k++)
            {
                values[k, draw] = defined[k].Value.Evaluate(free);
            }
        }
        return values;
    }
}
