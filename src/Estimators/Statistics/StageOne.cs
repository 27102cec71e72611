using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Statistics;

/// <summary>
/// Stages 1 and 1a of Savalei and Rhemtulla (2017): the saturated model of the items, carried over to the scales, with
/// a sampling covariance from the observed information.
/// </summary>
internal sealed class StageOne : IStatisticsSource
{
    private const double PivotTolerance = 1e-12;

    private readonly EmRule em;

    public StageOne(Analysis analysis, EmRule em)
    {
        SaturatedInformation.CheckSize(analysis.Items.Count, analysis.RequiredModel.Syntax.Place);
        this.em = em;
    }

    public bool UsesAuxiliary => true;

    private static Outcome NoInformation =>
        new(Problems.NoStandardErrors, "the information matrix of stage 1 is not positive definite");

    public IStatistics Of(Sample sample) => sample.Shared(em, () => Estimate(sample));

    /// <summary>B' I^-1 B, solving only for the scales' directions B and never inverting the information I.</summary>
    private static SamplingCovariance? CovarianceOf(Expectation step, Moments items, Sample sample)
    {
        if (!step.TryComplete(items.Mean))
        {
            return null;
        }
        Matrix information = SaturatedInformation.Upper(step, observed: true, sample.Scratch);
        if (!Cholesky.TryFactor(information, PivotTolerance))
        {
            return null;
        }
        Matrix directions = sample.Scratch.Copy(sample.Analysis.PackedWeights);
        Cholesky.SolveLower(information, directions);
        Matrix omega = sample.Kept.Matrix(directions.Columns, directions.Columns);
        Products.AddCrossProduct(1, directions, omega);
        return InformationMatrix.Invert(sample.Kept.Copy(omega)) is Matrix inverse ? new(omega, inverse) : null;
    }

    private EstimatedMoments Estimate(Sample sample)
    {
        using Workspace.Mark scope = sample.Scratch.Scope();
        SaturatedFit saturated = SaturatedFit.Of(sample.Items, em, sample.Scratch, sample.Patterns);
        (Moments items, Outcome outcome) = saturated.Estimates;
        outcome |= sample.CheckCoverage(withAuxiliary: true);
        SamplingCovariance? covariance = outcome.Has(Problems.Singular)
            ? null
            : CovarianceOf(saturated.Step, items, sample);
        if (covariance is null)
        {
            outcome |= NoInformation;
        }
        Moments scales = sample.Analysis.Scoring.Transform(items, sample.Kept);
        return new EstimatedMoments(scales, saturated.Step.Data.Cases, covariance, outcome);
    }
}
