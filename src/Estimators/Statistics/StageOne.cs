using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Estimators.Statistics;

/// <summary>Where the sampling covariance of stage 1 comes from.</summary>
internal enum StageOneErrors
{
    /// <summary>A refit that gives only estimates needs none.</summary>
    None,
    Normal,
    Robust,
}

/// <summary>
/// Stages 1 and 1a of Savalei and Rhemtulla (2017): the saturated model of the items, carried over to the scales, with
/// a sampling covariance from the observed information. With a prior, they are the posterior's mode and curvature.
/// </summary>
internal sealed class StageOne : IStatisticsSource
{
    private readonly EmRule em;
    private readonly double priorCases;
    private readonly StageOneErrors errors;

    public StageOne(Analysis analysis, EmRule em, double priorCases = 0, StageOneErrors errors = StageOneErrors.Normal)
    {
        analysis.RefuseProducts("a two-stage method");
        SaturatedInformation.CheckSize(
            errors == StageOneErrors.Robust ? analysis.Items.Count : analysis.Scales.Count,
            analysis.RequiredModel.Syntax.Place
        );
        this.errors = errors;
        this.em = em;
        this.priorCases = priorCases;
    }

    public bool UsesAuxiliary => true;

    private static Outcome NoInformation =>
        new(Problems.NoStandardErrors, "the information matrix of stage 1 is not positive definite");

    public IStatistics Of(Sample sample) => sample.Shared((em, priorCases, errors), () => Estimate(sample));

    /// <summary>
    /// By the cheaper way. Both short cuts take the gradient for 0, so short of a maximum the whole information is
    /// formed, if it fits.
    /// </summary>
    private static bool TryFill(Matrix omega, Expectation step, Moments items, bool isAtMaximum, Sample sample)
    {
        const int mostVariables = Limits.VariablesWithObservedInformation;
        PatternRows data = step.Data;
        Matrix weights = sample.Analysis.Scoring.Weights;
        bool takesShortCuts = isAtMaximum || data.Size > mostVariables;
        Conditioning model = takesShortCuts ? Conditioning.OnComplete(data) : Conditioning.None(data.Size);
        bool fits = model.Parameters <= Moments.PackedLength(mostVariables);
        bool isCheaper = IterativeCovariance.Cost(data, omega.Rows) < DirectCovariance.Cost(data, model, omega.Rows);
        if (takesShortCuts && (isCheaper || !fits))
        {
            using Workspace.Mark scope = sample.Scratch.Scope();
            if (new IterativeCovariance(step, items.Covariance, weights, sample.Scratch).TryFill(omega))
            {
                return true;
            }
        }
        return fits && DirectCovariance.TryFill(step, items.Covariance, weights, model, omega, sample.Scratch);
    }

    private SamplingCovariance? CovarianceOf(SaturatedFit saturated, Sample sample)
    {
        (Moments items, Outcome outcome) = saturated.Estimates;
        int moments = Moments.PackedLength(sample.Analysis.Scales.Count);
        Matrix omega = sample.Kept.Matrix(moments, moments);
        bool isAtMaximum = outcome.IsOk && em.IsTight;
        if (!saturated.Step.TryComplete(items.Mean))
        {
            return null;
        }
        if (errors == StageOneErrors.Robust)
        {
            Matrix weights = sample.Analysis.Scoring.Weights;
            return RobustCovariance.TryFill(saturated, weights, omega, sample.Scratch)
                ? new(omega, Inverse: null)
                : null;
        }
        if (!TryFill(omega, saturated.Step, items, isAtMaximum, sample))
        {
            return null;
        }
        return InformationMatrix.Invert(sample.Kept.Copy(omega)) is Matrix inverse ? new(omega, inverse) : null;
    }

    private EstimatedMoments Estimate(Sample sample)
    {
        using Workspace.Mark scope = sample.Scratch.Scope();
        SaturatedFit saturated = SaturatedFit.Of(sample.Items, em, sample.Scratch, sample.Patterns, priorCases);
        (Moments items, Outcome outcome) = saturated.Estimates;
        outcome |= sample.CheckCoverage(withAuxiliary: true);
        bool isWanted = errors != StageOneErrors.None;
        SamplingCovariance? covariance =
            isWanted && !outcome.Has(Problems.Singular) ? CovarianceOf(saturated, sample) : null;
        if (isWanted && covariance is null)
        {
            outcome |= NoInformation;
        }
        Moments scales = sample.Analysis.Scoring.Transform(items, sample.Kept);
        return new EstimatedMoments(scales, saturated.Step.Data.Cases, covariance, outcome);
    }
}
