using Sim.Estimators.Analyses;
using Sim.Estimators.Statistics;

namespace Sim.Estimators.Ordinal;

/// <summary>
/// The statistics of ordered variables under pairwise deletion, which all methods and models of a sample share.
/// </summary>
internal sealed class PairwiseResponses(Analysis analysis) : IStatisticsSource
{
    private readonly Polychorics polychorics = new(analysis.RequiredModel);

    public bool UsesAuxiliary => false;

    public IStatistics Of(Sample sample) =>
        sample.Shared(
            (typeof(Polychorics), analysis.RequiredModel.OmitsThresholds, analysis.RequiredModel.DropsEmptyCategories),
            () => polychorics.Of(sample.Scores, sample.Kept)
        );
}
