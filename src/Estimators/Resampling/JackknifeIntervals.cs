using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Resampling;

/// <summary>
/// Any method that draws nothing, with the standard errors of leaving out one case at a time (Tukey, 1958). As in
/// MacKinnon, Lockwood and Williams (2004), the normal interval lies around the mean of those estimates.
/// </summary>
internal sealed class JackknifeIntervals(Func<Analysis, IMethod> build, Analysis analysis)
    : MethodWrapper(build(analysis.KeepingParameters()), [])
{
    private readonly Refit refit = new(build, analysis);
    private readonly double critical = Gaussian.CriticalAt(analysis.Reporting.Confidence);

    public override Fit Apply(Sample sample, RandomStream random)
    {
        Fit fit = ApplyInner(sample, random);
        if (!fit.HasEstimates)
        {
            return fit;
        }

        int cases = sample.Data.Rows;
        var sums = new double[refit.Terms.Length];
        var squares = new double[refit.Terms.Length];
        int[] rows = [.. Enumerable.Range(1, cases - 1)];
        for (int left = 0; left < cases; left++)
        {
            using Workspace.Mark ofSample = sample.Kept.Scope();
            using Workspace.Mark ofMethod = sample.Scratch.Scope();
            Fit without = refit.Method.Apply(
                sample.Resampled(rows, fit.Parameters?.Free, sample.Kept, sample.Scratch),
                random
            );
            if (!without.HasEstimates)
            {
                fit.Outcome |= new Outcome(Problems.NoStandardErrors, "without one of the cases there is no solution");
            }

            foreach ((int k, Term term) in refit.Terms.Index())
            {
                double change = without.HasEstimates ? without[term].Value - fit[term].Value : double.NaN;
                sums[k] += change;
                squares[k] += change * change;
            }

            // The case goes back in, in the place of the next.
            rows[Math.Min(left, cases - 2)] = left;
            sample.Scratch.OnProgress?.Invoke(new WorkDone("jackknife fits", left + 1, cases));
        }

        foreach ((int k, Term term) in refit.Terms.Index())
        {
            double se = Math.Sqrt(Math.Max(0, squares[k] - sums[k] * sums[k] / cases) * (cases - 1) / cases);
            double centre = fit[term].Value + sums[k] / cases;
            fit[term] = new Estimate(fit[term].Value, se, Lower: centre - critical * se, Upper: centre + critical * se);
        }

        return fit;
    }
}
