using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Sem;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Interaction;

/// <summary><c>lms</c> with FIML: fixed Gauss-Hermite nodes over the first factor of X:Z, and observed information.</summary>
internal sealed class Lms : IMethod
{
    private readonly LmsModel model;
    private readonly EmRule em;

    /// <summary>The position of each of the linear model's observed variables among the scores.</summary>
    private readonly int[] linearOrder;

    public Lms(Analysis analysis, int nodes, EmRule em)
    {
        (model, this.em) = (new LmsModel(analysis.RequiredModel, nodes), em);
        linearOrder = [.. model.Linear.Table.Observed.Select(model.Table.Observed.IndexOf)];
        Terms = new([.. model.Outputs.Select(output => output.Term), Term.LogLikelihood]);
    }

    public TermList Terms { get; }

    public Fit Apply(Sample sample, RandomStream random)
    {
        Workspace workspace = sample.Scratch;
        SaturatedFit saturated = LatentInteraction.SaturatedOf(sample, em);
        var fit = new Fit(Terms) { Cases = saturated.Step.Data.Cases };
        var likelihood = new LmsLikelihood(model, sample.Scores, saturated.Step.Data, workspace);
        Span<double> free = workspace.Doubles(model.FreeCount);
        if (
            saturated.HasConstant
            || Start(likelihood, saturated.Guide(workspace).Select(linearOrder), fit.Cases.Value, free, workspace)
                is not Matrix inverse
        )
        {
            fit.Outcome = saturated.HasConstant ? saturated.Estimates.Outcome : Outcome.Of(SearchEnd.BadStart);
            return fit;
        }
        var search = new Bfgs(likelihood, free.Length, workspace);
        SearchEnd end = search.Minimize(free, inverse);
        fit.Outcome =
            end == SearchEnd.Diverged
                ? new Outcome(Problems.Nonconverged | Problems.NegativeVariance, "a unique variance was driven to 0")
                : Outcome.Of(end);
        if (fit.Outcome.IsOk)
        {
            SemReport.AddOutputs(fit, model.Outputs, free, search.Covariance);
            double varX = model.Natural[LmsModel.VarX].Evaluate(free),
                varZ = model.Natural[LmsModel.VarZ].Evaluate(free);
            fit.Outcome |=
                varZ < 0 || model.Natural[LmsModel.Psi].Evaluate(free) < 0 ? Outcome.NegativeVariance
                : Math.Pow(model.Natural[LmsModel.CovXZ].Evaluate(free), 2) > varX * varZ ? Outcome.CorrelationAboveOne
                : default;
            fit.Estimates[^1] = new Estimate(-search.Value);
        }
        return fit;
    }

    /// <summary>
    /// Starts at the linear model's fit or, where that is outside the domain, at its starting values. Returns the inverse of
    /// the outer products of the gradients there.
    /// </summary>
    private Matrix? Start(LmsLikelihood likelihood, Moments moments, int cases, Span<double> free, Workspace workspace)
    {
        var linear = new SemSearch(
            model.Linear,
            new CompleteLikelihood(moments, cases, workspace),
            new FitRules(),
            workspace
        );
        Span<double> rough = workspace.Doubles(model.Linear.FreeCount);
        for (int attempt = linear.Start(moments).IsOk ? -1 : 0; attempt < StartValues.Attempts; attempt++)
        {
            if (attempt >= 0)
            {
                StartValues.Fill(model.Linear, moments, attempt, rough, workspace);
                linear.MoveTo(rough);
            }
            for (int k = 0; k < free.Length; k++)
            {
                free[k] =
                    model.StartFrom[k].Slot < 0
                        ? model.StartFrom[k].Otherwise
                        : linear.Implied.ValueOf(model.Linear.Slots[model.StartFrom[k].Slot]);
            }
            if (
                !likelihood.HasDiverged(free)
                && likelihood.OuterProducts(free) is Matrix outer
                && SemReport.Invert(outer) is Matrix inverse
            )
            {
                return inverse;
            }
        }
        return null;
    }
}
