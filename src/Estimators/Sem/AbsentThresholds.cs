using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Ordinal;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>
/// A method that leaves out empty categories. The thresholds that they would have had get no estimate.
/// </summary>
internal sealed class AbsentThresholds(IMethod inner, Analysis analysis) : MethodWrapper(inner, [])
{
    private readonly PairwiseResponses statistics = new(analysis);

    public override Fit Apply(Sample sample, RandomStream random)
    {
        Fit fit = ApplyInner(sample, random);
        Term[] thresholds = [.. Terms.Where(term => term.Kind == TermKind.Threshold)];
        foreach (int absent in ((ResponseMoments)statistics.Of(sample)).AbsentThresholds)
        {
            fit[thresholds[absent]] = Estimate.Missing;
            fit.Offer(ExtraTerms.StandardizedOf(thresholds[absent]), Estimate.Missing);
        }

        return fit;
    }
}
