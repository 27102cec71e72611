using Sim.Estimators.Analyses;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Statistics;

/// <summary>The means and covariances of complete data.</summary>
internal sealed record SampleMoments(Moments Moments, int Cases) : IStatistics
{
    /// <summary>Of the scales of complete items.</summary>
    public static SampleMoments OfScales(Matrix items, Sample sample) =>
        new(sample.Analysis.Scoring.MomentsOf(items, sample.Scratch), items.Rows);
}
