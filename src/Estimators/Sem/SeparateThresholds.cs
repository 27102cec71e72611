using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Ordinal;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>
/// Diagonal least squares where each threshold is a parameter of its own. Those equal their statistics and leave no
/// residual, so the rest of the model, its errors and its test come from the correlations alone.
/// </summary>
internal sealed class SeparateThresholds : IMethod
{
    private readonly IMethod whole;
    private readonly IMethod ofCorrelations;
    private readonly PairwiseResponses statistics;
    private readonly int[] thresholds;

    private SeparateThresholds(IMethod whole, Analysis reduced, Func<Analysis, IMethod> methodOf)
    {
        this.whole = whole;
        ofCorrelations = methodOf(reduced);
        statistics = new PairwiseResponses(reduced);
        thresholds = [.. Enumerable.Range(0, Terms.Count).Where(k => Terms[k].Kind == TermKind.Threshold)];
    }

    public TermList Terms => whole.Terms;

    /// <summary>The short way where it gives all that is asked, and otherwise the method itself.</summary>
    public static IMethod Of(Analysis analysis, Func<Analysis, IMethod> methodOf)
    {
        IMethod whole = methodOf(analysis);
        bool needsAllParameters =
            analysis.Reporting is { KeepsParameters: true } or { KeepsMisfit: true } or { WantsErrors: false }
            || whole.Terms.Any(term => ExtraTerms.FamilyOf(term) == Extras.Standardized);
        return needsAllParameters || !AreSeparate(analysis.RequiredModel)
            ? whole
            : new SeparateThresholds(whole, analysis.WithoutThresholds(), methodOf);
    }

    public Fit Apply(Sample sample, RandomStream random)
    {
        if (sample.Start is not null)
        {
            return whole.Apply(sample, random);
        }

        Fit fit = ofCorrelations.Apply(sample, random).Select(Terms);
        if (fit.HasEstimates)
        {
            var responses = (ResponseMoments)statistics.Of(sample);
            IEnumerable<int> present = thresholds.Where((_, k) => !responses.AbsentThresholds.Contains(k));
            foreach ((int position, Estimate threshold) in present.Zip(responses.OmittedThresholds))
            {
                fit.Estimates[position] = threshold;
            }
        }

        return fit;
    }

    /// <summary>With every mean at 0 and every scale factor at 1, no other parameter moves a threshold.</summary>
    private static bool AreSeparate(ParameterTable model) =>
        model.Grouping is null
        && model.Observed.All(model.Ordered.ContainsKey)
        && !model.Parameters.Any(p => p.IsOfResponse)
        && model.WithResponses().Parameters.All(p => p.Kind != TermKind.Intercept || p.Fixed == 0);
}
