using Sim.Numerics;

namespace Sim.Estimators;

/// <summary>Scores complete items and fits the model by maximum likelihood.</summary>
internal sealed class SemAnalysis(Analysis analysis, Information information) : ICompleteAnalysis
{
    private readonly MaximumLikelihood likelihood = new(analysis.Sem, analysis.Rules, information);

    public IReadOnlyList<string> Terms => likelihood.Terms;

    public IReadOnlyList<string> PooledTerms { get; } = SemReport.TermsOf(analysis.Sem, Models.Terms.Imputations);

    public Fit Analyse(Matrix items, Sample sample) =>
        likelihood.FitComplete(analysis.Scoring.MomentsOf(items, sample.Scratch), items.Rows, sample.Scratch);

    public IPool StartPool(Sample sample, int fewest) => new SemPool(likelihood, sample, fewest);
}
