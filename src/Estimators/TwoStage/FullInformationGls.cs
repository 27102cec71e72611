using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Sem;
using Sim.Numerics;

namespace Sim.Estimators.TwoStage;

/// <summary>
/// <c>figls</c> (Savalei and Rhemtulla, 2017): least squares on the moments of stage 1, weighted by the inverse of their
/// covariance. The covariance of the estimates is (Delta'W Delta)^-1.
/// </summary>
internal sealed class FullInformationGls(Analysis analysis, EmRule em) : IMethod
{
    public TermList Terms { get; } = FirstStage.TermsOf(analysis);

    public bool UsesAuxiliary => true;

    public Fit Apply(Sample sample, RandomStream random)
    {
        FirstStage stage = FirstStage.Of(sample, em);
        var fit = new Fit(Terms, stage.Outcome) { Cases = stage.Cases };
        if (stage.Weight is not Matrix weight)
        {
            return fit;
        }
        var search = new SemSearch(
            analysis.Sem,
            new CompleteLikelihood(stage.Moments, stage.Cases, sample.Scratch),
            analysis.Rules,
            sample.Scratch
        );
        Outcome second = search.StartByWayOf(stage.Moments, new WeightedSquares(stage, weight, sample.Scratch));
        fit.Outcome |= second;
        if (second.IsOk)
        {
            SemReport.AddSolution(fit, search.Implied, search.InverseInformation(observed: false));
            SemReport.AddTest(fit, analysis.Sem, stage.TestFactor * 2 * search.Value);
        }
        return fit;
    }
}
