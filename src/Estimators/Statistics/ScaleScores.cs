using Sim.Estimators.Analyses;
using Sim.Estimators.Normal;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Statistics;

/// <summary>
/// Scores the scales case by case. <c>fiml</c> and <c>sl-fiml</c> call a scale missing if any of its items is.
/// <c>acml</c> prorates, and has missing values only where a case answered no item of a scale.
/// </summary>
internal sealed class ScaleScores : IStatisticsSource
{
    private readonly bool prorates;
    private readonly EmRule em;

    public ScaleScores(Analysis analysis, bool prorates, EmRule em)
    {
        SaturatedInformation.CheckSize(analysis.Scales.Count, analysis.RequiredModel.Syntax.Place);
        this.prorates = prorates;
        this.em = em;
    }

    public bool UsesAuxiliary => false;

    public IStatistics Of(Sample sample)
    {
        Workspace workspace = sample.Scratch;
        Matrix scores = prorates
            ? sample.Analysis.Scoring.Score(sample.Items, prorate: true, workspace)
            : sample.Scores;
        if (prorates && IsComplete(scores))
        {
            return new SampleMoments(Moments.Of(scores, workspace), scores.Rows);
        }
        return new IncompleteData(SaturatedFit.Of(scores, em, workspace), workspace);
    }

    private static bool IsComplete(Matrix scores) => !double.IsNaN(Vectors.Dot(scores, scores));
}
