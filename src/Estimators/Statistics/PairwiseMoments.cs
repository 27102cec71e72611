using Sim.Estimators.Analyses;
using Sim.Estimators.Normal;
using Sim.Models.Data;
using Sim.Models.Scales;
using Sim.Numerics;

namespace Sim.Estimators.Statistics;

/// <summary>
/// <c>pairwise</c>: each covariance of two items from the cases that have both, about their own means. As in lavaan it
/// is multiplied by (N - 1) / N, and then counts as one of N complete cases.
/// </summary>
internal sealed class PairwiseMoments : IStatisticsSource
{
    public PairwiseMoments(Analysis analysis)
    {
        if (analysis.Scales.Any(scale => scale.Parts is null && scale.Items.Count > 1))
        {
            analysis.RefuseProducts("pairwise with scales");
        }
    }

    public bool UsesAuxiliary => false;

    public IStatistics Of(Sample sample)
    {
        Scoring scoring = sample.Analysis.Scoring;
        Workspace workspace = sample.Scratch;
        int cases = Enumerable.Range(0, sample.Items.Rows).Count(row => HasScoredItem(sample, row));
        Moments moments = scoring.HasProducts
            ? Of(sample.Scores, cases, workspace)
            : scoring.Transform(Of(sample.Items, cases, workspace), workspace);
        return new EstimatedMoments(moments, cases, null, sample.CheckCoverage(withAuxiliary: false));
    }

    private static bool HasScoredItem(Sample sample, int row) =>
        Array.Exists(sample.Analysis.ScoredItems, item => !double.IsNaN(sample.Items[row, item]));

    private static Moments Of(Matrix data, int cases, Workspace workspace)
    {
        int size = data.Columns;
        Moments moments = Moments.Zero(size, workspace);
        using Workspace.Mark scope = workspace.Scope();
        new ColumnSummary(data, workspace).Mean.CopyTo(moments.Mean);
        Matrix deviations = workspace.Matrix(data.Rows, size);
        Matrix seen = workspace.Matrix(data.Rows, size);
        for (int i = 0; i < data.Rows; i++)
        {
            for (int j = 0; j < size; j++)
            {
                bool isSeen = !double.IsNaN(data.At(i, j));
                seen.At(i, j) = isSeen ? 1 : 0;
                deviations.At(i, j) = isSeen ? data.At(i, j) - moments.Mean.At(0, j) : 0;
            }
        }

        Matrix counts = workspace.Matrix(size, size);
        Matrix sums = workspace.Matrix(size, size);
        Products.AddCrossProduct(1, seen, counts);
        Products.TransposeMultiply(deviations, seen, sums);
        Products.AddCrossProduct(1, deviations, moments.Covariance);
        for (int j = 0; j < size; j++)
        {
            for (int k = 0; k < size; k++)
            {
                double count = counts[j, k];
                double scatter = moments.Covariance[j, k] - sums[j, k] * sums[k, j] / count;
                moments.Covariance[j, k] = count < 2 ? 0 : scatter / (count - 1) * (cases - 1) / cases;
            }
        }
        return moments;
    }
}
