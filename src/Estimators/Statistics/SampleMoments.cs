using Sim.Estimators.Analyses;
using Sim.Models.Data;
using Sim.Models.Scales;
using Sim.Numerics;

namespace Sim.Estimators.Statistics;

/// <summary>The means and covariances of complete data.</summary>
internal sealed record SampleMoments(Moments Moments, int Cases) : IStatistics
{
    /// <summary>The cases themselves, each column up to a constant; null where only the moments are known.</summary>
    public Matrix? Rows { get; init; }

    /// <summary>Of the scales of complete items.</summary>
    public static SampleMoments OfScales(Matrix items, Sample sample)
    {
        Scoring scoring = sample.Analysis.Scoring;
        Matrix rows = scoring.WithoutOffsets(items, sample.Scratch);
        return new(scoring.MomentsOf(rows, sample.Scratch), items.Rows) { Rows = rows };
    }

    /// <summary>The cases less their means.</summary>
    public Matrix Deviations(Workspace workspace)
    {
        Matrix deviations = workspace.Copy(Rows ?? throw new InvalidOperationException("The cases were not kept."));
        Moments.Centre(deviations, workspace.Matrix(1, deviations.Columns));
        return deviations;
    }
}
