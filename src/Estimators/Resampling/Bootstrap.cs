using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Resampling;

/// <summary>
/// Any method, with standard errors and intervals from refitting it to resampled cases (Efron and Tibshirani, 1993). As
/// in lavaan, a draw without a solution is left out and an improper one is kept.
/// </summary>
internal sealed class Bootstrap : MethodWrapper
{
    /// <summary>The most values of draws that are held at once.</summary>
    private const long MostValues = 100_000_000;

    private readonly Refit refit;
    private readonly int draws;
    private readonly bool correctsBias;
    private readonly double confidence;
    private readonly Term[] resampled;

    /// <param name="build">Makes the method.</param>
    /// <param name="analysis">What it is made for.</param>
    /// <param name="draws">The number of resamples.</param>
    /// <param name="correctsBias">Whether the percentiles are corrected for median bias.</param>
    public Bootstrap(Func<Analysis, IMethod> build, Analysis analysis, int draws, bool correctsBias)
        : base(build(analysis.KeepingParameters()), [Draws])
    {
        this.draws = draws;
        this.correctsBias = correctsBias;
        confidence = analysis.Reporting.Confidence;
        refit = new Refit(build, analysis);
        resampled = refit.Terms;
        if ((long)resampled.Length * draws > MostValues)
        {
            throw new InputException($"{draws} draws of {resampled.Length} terms are too many. Lower 'draws'.");
        }
    }

    /// <summary>How many draws had a solution.</summary>
    public static Term Draws { get; } = Term.Named("bootstrap.draws");

    /// <summary>The limits mean little once the draws that failed are the majority.</summary>
    public static bool AreEnough(int solved, int draws) => 2 * solved >= draws;

    public override Fit Apply(Sample sample, RandomStream random)
    {
        Fit fit = ApplyInner(sample, random);
        if (!fit.HasEstimates)
        {
            return fit;
        }
        using Workspace.Mark scope = sample.Scratch.Scope();
        Matrix values = DrawValues(fit.Parameters, sample, new Resamples(StreamAddress.From(random), draws));
        int solved = resampled.Length == 0 ? draws : 0;
        foreach ((int k, Term term) in resampled.Index())
        {
            Span<double> own = Percentiles.Finite(values.Row(k));
            solved = Math.Max(solved, own.Length);
            fit[term] = AreEnough(own.Length, draws) ? Summarize(own, fit[term].Value) : new Estimate(fit[term].Value);
        }

        fit[Draws] = new Estimate(solved);
        if (!AreEnough(solved, draws))
        {
            fit.Outcome |= new Outcome(Problems.NoStandardErrors, "most bootstrap draws gave no solution");
        }
        if (solved < draws)
        {
            fit.Warn($"{draws - solved} of {draws} bootstrap draws gave no solution. They are left out.");
        }
        return fit;
    }

    /// <summary>A row for each term and a column for each draw, with NaN where that failed.</summary>
    private Matrix DrawValues(ParameterEstimates? parameters, Sample sample, Resamples resamples)
    {
        Matrix values = sample.Scratch.Matrix(resampled.Length, draws);
        values.Storage.Fill(double.NaN);
        if (parameters?.Regression is SemModel model && RegressionDraws.Suits(sample))
        {
            Output[] outputs = [.. model.Outputs.Where(output => resampled.Contains(output.Term))];
            if (outputs.Length == resampled.Length)
            {
                RegressionDraws.Fill(model, outputs, sample, resamples, values);
                return values;
            }
        }
        resamples.Refit(refit.Method, sample, parameters?.Free, (draw, fit) =>
        {
            for (int k = 0; k < resampled.Length; k++)
            {
                values[k, draw] = fit[resampled[k]].Value;
            }
        });
        return values;
    }

    private Estimate Summarize(Span<double> values, double estimate)
    {
        double sum = 0;
        double squares = 0;
        foreach (double value in values)
        {
            sum += value - estimate;
            squares += (value - estimate) * (value - estimate);
        }
        double variance = Math.Max(0, squares - sum * sum / values.Length) / (values.Length - 1);
        double bias = correctsBias ? Percentiles.Bias(values, estimate) : 0;
        (double lower, double upper) = Percentiles.Limits(values, confidence, bias);
        return new Estimate(estimate, Math.Sqrt(variance), Lower: lower, Upper: upper);
    }
}
