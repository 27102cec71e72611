using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>
/// Scores the scales first and then fits by maximum likelihood. <c>fiml</c> and <c>sl-fiml</c> call a scale missing if any
/// of its items is. <c>acml</c> prorates, and needs FIML only where a case answered no item of a scale.
/// </summary>
internal sealed class ScoredLikelihood : IMethod
{
    private readonly MaximumLikelihood likelihood;
    private readonly bool prorates;
    private readonly EmRule em;

    public ScoredLikelihood(Analysis analysis, bool prorates, Information information, EmRule em)
    {
        (likelihood, this.prorates, this.em) = (
            new MaximumLikelihood(analysis.Sem, analysis.Rules, information),
            prorates,
            em
        );
        SaturatedInformation.CheckSize(analysis.Scales.Count, analysis.RequiredModel.Syntax.Place);
    }

    public TermList Terms => likelihood.Terms;

    public Fit Apply(Sample sample, RandomStream random)
    {
        Matrix scores = prorates
            ? sample.Analysis.Scoring.Score(sample.Items, prorate: true, sample.Scratch)
            : sample.Scores;
        return prorates && !double.IsNaN(Vectors.Dot(scores, scores))
            ? likelihood.FitComplete(Moments.Of(scores, sample.Scratch), scores.Rows, sample.Scratch)
            : likelihood.FitIncomplete(SaturatedFit.Of(scores, em, sample.Scratch), sample.Scratch);
    }
}
