using Sim.Estimators.Analyses;
using Sim.Models.Data;
using Sim.Models.Scales;
using Sim.Numerics;

namespace Sim.Estimators.Statistics;

/// <summary>The means and covariances of complete data.</summary>
internal sealed record SampleMoments(Moments Moments, int Cases) : IStatistics
{
    private double? kurtosis;

    /// <summary>The cases less their means; empty where only the moments are known.</summary>
    public Matrix Deviations { get; init; }

    /// <summary>Of complete scores.</summary>
    public static SampleMoments Of(Matrix scores, Workspace workspace)
    {
        Moments moments = Moments.Zero(scores.Columns, workspace);
        Matrix deviations = workspace.Copy(scores);
        Moments.Centre(deviations, moments.Mean);
        Products.AddCrossProduct(1.0 / scores.Rows, deviations, moments.Covariance);
        return new(moments, scores.Rows) { Deviations = deviations };
    }

    /// <summary>Of the scales of complete items, in each group.</summary>
    public static SampleMoments[] OfGroups(Matrix items, IReadOnlyList<int> sizes, Sample sample) =>
        sizes.Count == 1
            ? [OfScales(items, sample)]
            : [.. CaseGroups.Split(items, sizes).Select(own => OfScales(own, sample))];

    private static SampleMoments OfScales(Matrix items, Sample sample)
    {
        Scoring scoring = sample.Analysis.Scoring;
        SampleMoments statistics = Of(scoring.WithoutOffsets(items, sample.Scratch), sample.Scratch);
        Vectors.AddScaled(statistics.Moments.Mean, 1, scoring.Offsets);
        return statistics;
    }

    /// <summary>Mardia's (1970): the mean fourth power of the cases' distances. A model and its baseline share it.</summary>
    public double Kurtosis(Workspace workspace) => kurtosis ??= MeanFourthPower(workspace);

    private double MeanFourthPower(Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix precision = workspace.Copy(Moments.Covariance);
        if (!Inverse.TryPositiveDefinite(precision))
        {
            return double.NaN;
        }
        Matrix weighted = Products.Of(Deviations, precision, workspace);
        double sum = 0;
        for (int i = 0; i < Cases; i++)
        {
            double square = Vectors.Dot(Deviations.Vectors(i), weighted.Vectors(i));
            sum += square * square;
        }
        return sum / Cases;
    }
}
