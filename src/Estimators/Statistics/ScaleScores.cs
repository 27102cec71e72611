using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Numerics;

namespace Sim.Estimators.Statistics;

/// <summary>
/// Scores the scales case by case. <c>fiml</c> and <c>sl-fiml</c> call a scale missing if any of its items is.
/// <c>acml</c> prorates, and has missing values only where a case answered too few items of a scale.
/// </summary>
internal sealed class ScaleScores : IStatisticsSource
{
    /// <summary>For each scale; null without proration.</summary>
    private readonly int[]? fewestAnswers;
    private readonly EmRule em;

    public ScaleScores(Analysis analysis, int[]? fewestAnswers, EmRule em)
    {
        SaturatedInformation.CheckSize(analysis.Scales.Count, analysis.RequiredModel.Syntax.Place);
        this.fewestAnswers = fewestAnswers;
        this.em = em;
    }

    public bool UsesAuxiliary => false;

    /// <summary>Whether complete scores get the statistics of complete data, as prorated ones do.</summary>
    public bool PrefersMoments { get; init; }

    public IStatistics Of(Sample sample)
    {
        Workspace workspace = sample.Scratch;
        bool prorates = fewestAnswers is not null;
        Matrix scores = prorates
            ? sample.Analysis.Scoring.Score(sample.Items, fewestAnswers, workspace)
            : sample.Scores;
        if (prorates && HiddenByProration(sample, scores) is UnknownPair hidden)
        {
            SaturatedFit saturated = SaturatedFit.Of(scores, em, workspace);
            Outcome outcome = hidden.AsOutcome(sample.Analysis.Items);
            return new EstimatedMoments(saturated.Estimates.Moments, saturated.Step.Data.Cases, null, outcome);
        }
        if ((prorates || PrefersMoments) && IsComplete(scores) && AreOtherGroupsComplete(sample))
        {
            return SampleMoments.Of(scores, workspace);
        }
        return new IncompleteData(SaturatedFit.Of(scores, em, workspace), workspace);
    }

    /// <summary>
    /// An unknown covariance of two items that is part of a scale's variance, or of a covariance of two scales that
    /// looks known. Where that of the scales is unknown too, FIML sees it.
    /// </summary>
    private static UnknownPair? HiddenByProration(Sample sample, Matrix scores)
    {
        if (sample.UnknownPairs.Count == 0)
        {
            return null;
        }
        HashSet<(int, int)> seen = [.. Coverage.UnknownPairs(scores).Select(pair => (pair.First, pair.Second))];
        Matrix weights = sample.Analysis.Scoring.Weights;
        IEnumerable<int> ScalesOf(int item) => Enumerable.Range(0, weights.Columns).Where(s => weights[item, s] != 0);
        bool LooksKnown(int s, int t) => !seen.Contains((s, t)) && !seen.Contains((t, s));
        foreach (UnknownPair pair in sample.UnknownPairs)
        {
            if (ScalesOf(pair.First).Any(s => ScalesOf(pair.Second).Any(t => LooksKnown(s, t))))
            {
                return pair;
            }
        }
        return null;
    }

    /// <summary>All groups get the same kind of statistics, and so of information.</summary>
    private bool AreOtherGroupsComplete(Sample sample) =>
        sample.Whole == sample
        || IsComplete(sample.Analysis.Scoring.Score(sample.Whole.Items, fewestAnswers, sample.Scratch));

    private static bool IsComplete(Matrix scores) => !double.IsNaN(Vectors.Dot(scores, scores));
}
