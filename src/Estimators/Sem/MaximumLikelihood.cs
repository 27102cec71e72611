using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>Normal-theory maximum likelihood (divisor N) with the likelihood-ratio test, for complete or incomplete data.</summary>
internal sealed class MaximumLikelihood(SemModel model, FitRules rules, Information information)
{
    public SemModel Model => model;

    public TermList Terms { get; } = SemReport.TermsOf(model, Term.LogLikelihood);

    /// <summary>Fits complete data from their moments, and copies the free parameters out if there is room for them.</summary>
    public Fit FitComplete(Moments sample, int cases, Workspace workspace, Span<double> free = default)
    {
        using Workspace.Mark scope = workspace.Scope();
        if (cases <= sample.Size || CompleteLikelihood.IsSingular(sample.Covariance, workspace))
        {
            return new Fit(Terms, Outcome.SingularData);
        }
        var likelihood = new CompleteLikelihood(sample, cases, workspace);
        double saturated = likelihood.Evaluate(sample);
        var search = new SemSearch(model, likelihood, rules, workspace);
        Fit fit = Report(search, search.Start(sample), saturated, information == Information.Observed);
        search.Implied.Free.TryCopyTo(free);
        return fit;
    }

    /// <summary>FIML. The search starts from the model's fit to the EM moments, which is already close.</summary>
    public Fit FitIncomplete(SaturatedFit data, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        (Expectation step, (Moments saturated, Outcome em)) = data;

        // A model that restricts the moments can have a maximum where the saturated one has none; it then lacks only its test.
        if ((!em.IsOk && model.Df == 0) || data.HasConstant)
        {
            return new Fit(Terms, em) { Cases = step.Data.Cases };
        }
        double baseline = em.IsOk ? step.Evaluate(saturated) : double.NaN;
        Moments guide = data.Guide(workspace);
        var search = new SemSearch(model, new CompleteLikelihood(guide, step.Data.Cases, workspace), rules, workspace);
        Fit fit = Report(
            search,
            search.StartByWayOf(guide, new IncompleteLikelihood(step, workspace)),
            baseline,
            information != Information.Expected
        );
        fit.Cases = step.Data.Cases;
        return fit;
    }

    private Fit Report(SemSearch search, Outcome outcome, double saturated, bool observed)
    {
        var fit = new Fit(Terms, outcome);
        if (outcome.IsOk)
        {
            SemReport.AddSolution(fit, search.Implied, search.InverseInformation(observed));
            SemReport.AddTest(fit, model, 2 * (search.Value - saturated));
            fit.Estimates[^1] = new Estimate(-search.Value);
        }
        return fit;
    }
}
