using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Sem;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.TwoStage;

/// <summary>
/// Stages 1 and 1a of Savalei and Rhemtulla (2017): the saturated model of the items, carried over to the scales.
/// </summary>
/// <param name="Moments">The scales' means and covariances.</param>
/// <param name="Omega">The sampling covariance of the packed moments, from the observed information; null where there is none.</param>
/// <param name="Weight">The inverse of Omega.</param>
/// <param name="Cases">The cases with any item observed.</param>
/// <param name="Outcome">What went wrong.</param>
internal sealed record FirstStage(Moments Moments, Matrix? Omega, Matrix? Weight, int Cases, Outcome Outcome)
{
    /// <summary>The tests of both second stages are scaled by (N - 1) / N.</summary>
    public double TestFactor => (Cases - 1.0) / Cases;

    /// <summary>The terms of a two-stage method, which also checks that stage 1 can take the analysis.</summary>
    public static TermList TermsOf(Analysis analysis)
    {
        SaturatedInformation.CheckSize(analysis.Items.Count, analysis.RequiredModel.Syntax.Place);
        return SemReport.TermsOf(analysis.Sem);
    }

    public static FirstStage Of(Sample sample, EmRule em) => sample.Shared(em, () =>
        {
            Workspace scratch = sample.Scratch;
            using Workspace.Mark scope = scratch.Scope();
            (Expectation step, (Moments items, Outcome outcome)) = SaturatedFit.Of(
                sample.Items,
                em,
                scratch,
                sample.Patterns
            );
            Matrix? omega = outcome.Has(Problems.Singular) ? null : Covariance(step, items, sample);
            Matrix? weight = omega is Matrix found ? SemReport.Invert(sample.Kept.Copy(found)) : null;
            outcome |= weight is null
                ? new Outcome(Problems.NoStandardErrors, "the information matrix of stage 1 is not positive definite")
                : default;
            return new FirstStage(
                sample.Analysis.Scoring.Transform(items, sample.Kept),
                omega,
                weight,
                step.Data.Cases,
                outcome
            );
        });

    /// <summary>The observed moments less the implied ones, packed in one row.</summary>
    public void Residuals(Moments implied, Matrix residuals, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix packed = workspace.Matrix(1, residuals.Columns);
        Moments.Pack(residuals.Row(0));
        implied.Pack(packed.Row(0));
        Vectors.AddScaled(residuals, -1, packed);
    }

    /// <summary>B' I^-1 B, solving only for the scales' directions B and never inverting the information I.</summary>
    private static Matrix? Covariance(Expectation step, Moments items, Sample sample)
    {
        if (!step.TryComplete(items.Mean))
        {
            return null;
        }
        Matrix information = SaturatedInformation.Upper(step, observed: true, sample.Scratch);
        if (!Cholesky.TryFactor(information, 1e-12))
        {
            return null;
        }
        Matrix directions = sample.Scratch.Copy(sample.Analysis.PackedWeights),
            omega = sample.Kept.Matrix(directions.Columns, directions.Columns);
        Cholesky.SolveLower(information, directions);
        Products.AddCrossProduct(1, directions, omega);
        return omega;
    }
}
