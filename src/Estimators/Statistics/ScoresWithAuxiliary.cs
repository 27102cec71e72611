using Sim.Estimators.Analyses;
using Sim.Estimators.Normal;
using Sim.Numerics;

namespace Sim.Estimators.Statistics;

/// <summary><c>fiml-aux</c>: the scores, and the auxiliary variables as their saturated correlates (Graham, 2003).</summary>
internal sealed class ScoresWithAuxiliary : IStatisticsSource
{
    private readonly int[] auxiliary;
    private readonly EmRule em;

    public ScoresWithAuxiliary(Analysis analysis, EmRule em)
    {
        this.em = em;
        auxiliary = [.. Enumerable.Range(0, analysis.Items.Count).Except(analysis.ScoredItems)];
        SaturatedInformation.CheckSize(analysis.Scales.Count + auxiliary.Length, analysis.RequiredModel.Syntax.Place);
        Correlates = [.. auxiliary.Select(item => analysis.Items[item])];
    }

    public bool UsesAuxiliary => true;

    public IReadOnlyList<string> Correlates { get; }

    public IStatistics Of(Sample sample)
    {
        Matrix scores = sample.Scores;
        Matrix data = sample.Scratch.Matrix(scores.Rows, scores.Columns + auxiliary.Length);
        for (int i = 0; i < data.Rows; i++)
        {
            scores.Row(i).CopyTo(data.Row(i));
            for (int k = 0; k < auxiliary.Length; k++)
            {
                data[i, scores.Columns + k] = sample.Items[i, auxiliary[k]];
            }
        }
        return new IncompleteData(SaturatedFit.Of(data, em, sample.Scratch), sample.Scratch);
    }
}
