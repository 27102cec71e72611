using System.Numerics.Tensors;
using Sim.Estimators.Analyses;
using Sim.Models;
using Sim.Numerics;

namespace Sim.Estimators.Imputation;

/// <summary>What the imputers of item scores share. What is null is taken from the data.</summary>
/// <param name="Covariate">A column of the data outside the items.</param>
/// <param name="Rounds">Whether to round and clip.</param>
/// <param name="Scores">The lowest and highest possible score.</param>
internal sealed record ScoreOptions(int? Covariate, bool? Rounds, (double Lowest, double Highest)? Scores)
{
    /// <summary>Whether the scored items share one range and one rounding. Given scores imply it.</summary>
    public bool IsCommon { get; init; } = Scores is not null;

    /// <summary>The range of each item. An auxiliary variable always has its own.</summary>
    public ScoreRange[] RangesOf(Sample sample)
    {
        ScoreRange common = CommonRangeOf(sample);
        ScoreRange Of(ScoreRange own, int item) =>
            IsCommon && sample.Analysis.Keys[item] != 0 ? common : own with { Rounds = Rounds ?? own.Rounds };
        return [.. Observed(sample).Select(Of)];
    }

    /// <summary>The range of the scored items together.</summary>
    public ScoreRange CommonRangeOf(Sample sample)
    {
        ScoreRange[] observed = Observed(sample);
        ScoreRange[] scored = [.. sample.Analysis.ScoredItems.Select(item => observed[item])];
        return new ScoreRange(
            Scores?.Lowest ?? scored.Min(range => range.Lowest),
            Scores?.Highest ?? scored.Max(range => range.Highest),
            Rounds ?? scored.All(range => range.Rounds)
        );
    }

    /// <summary>The covariate of each case; all the same without one.</summary>
    public double[] CovariateOf(Sample sample)
    {
        if (Covariate is not int column)
        {
            return new double[sample.Data.Rows];
        }
        string name = sample.Data.Names[column];
        double[] values = sample.Data.Column(name);
        if (TensorPrimitives.IsNaNAny<double>(values))
        {
            throw new InputException(
                $"the covariate '{name}' has missing values. Remove those cases, or give them a class of their own."
            );
        }
        return values;
    }

    private static ScoreRange[] Observed(Sample sample) =>
        sample.Shared(typeof(ScoreRange), () =>
            Enumerable.Range(0, sample.Items.Columns).Select(item => Observed(sample, item)).ToArray()
        );

    private static ScoreRange Observed(Sample sample, int item)
    {
        Matrix items = sample.Items;
        bool whole = true;
        for (int i = 0; i < items.Rows && whole; i++)
        {
            // A missing value compares false, and so counts as whole.
            whole = !(items[i, item] > Math.Floor(items[i, item]));
        }
        return new ScoreRange(sample.Summary.Lowest[item], sample.Summary.Highest[item], whole);
    }
}
