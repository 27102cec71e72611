using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>Scores complete items and fits the model by maximum likelihood.</summary>
internal sealed class SemAnalysis(Analysis analysis, Information information) : ICompleteAnalysis
{
    private readonly MaximumLikelihood likelihood = new(analysis.Sem, analysis.Rules, information);

    public TermList Terms => likelihood.Terms;

    public TermList PooledTerms { get; } = SemReport.TermsOf(analysis.Sem, Term.Imputations);

    public Fit Analyse(Matrix items, Sample sample) =>
        likelihood.FitComplete(analysis.Scoring.MomentsOf(items, sample.Scratch), items.Rows, sample.Scratch);

    public IImputationPool StartPool(Sample sample, int fewest) => new SemPool(likelihood, PooledTerms, sample, fewest);
}
