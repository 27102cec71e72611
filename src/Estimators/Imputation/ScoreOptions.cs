using System.Numerics.Tensors;
using Sim.Estimators.Analyses;
using Sim.Estimators.Normal;
using Sim.Models;
using Sim.Numerics;

namespace Sim.Estimators.Imputation;

/// <summary>The range of the scores, and whether imputed values are rounded and clipped to it.</summary>
internal readonly record struct ScoreRange(double Lowest, double Highest, bool Rounds)
{
    public double ToScore(double value) => Rounds ? Math.Clamp(Math.Round(value), Lowest, Highest) : value;
}

/// <summary>What the imputers of item scores share. What is null is taken from the data.</summary>
/// <param name="Covariate">A column of the data outside the items.</param>
/// <param name="Rounds">Whether to round and clip.</param>
/// <param name="Scores">The lowest and highest possible score.</param>
internal sealed record ScoreOptions(int? Covariate, bool? Rounds, (double Lowest, double Highest)? Scores)
{
    public ScoreRange RangeOf(Sample sample)
    {
        ScoreRange seen = sample.Shared(typeof(ScoreRange), () => Observed(sample));
        return new ScoreRange(Scores?.Lowest ?? seen.Lowest, Scores?.Highest ?? seen.Highest, Rounds ?? seen.Rounds);
    }

    /// <summary>The covariate of each case; all the same without one.</summary>
    public double[] CovariateOf(Sample sample)
    {
        double[] values = Covariate is int column
            ? sample.Data.Column(sample.Data.Names[column])
            : new double[sample.Data.Rows];
        return TensorPrimitives.IsNaNAny<double>(values)
            ? throw new InputException(
                $"the covariate '{sample.Data.Names[Covariate!.Value]}' has missing values. Remove those cases, or give them a class of their own."
            )
            : values;
    }

    private static ScoreRange Observed(Sample sample)
    {
        (Matrix items, int[] scored, bool whole) = (sample.Items, sample.Analysis.ScoredItems, true);
        ColumnSummary summary = sample.Summary;
        for (int i = 0; i < items.Rows && whole; i++)
        {
            Span<double> row = items.Row(i);
            foreach (int j in scored)
            {
                whole &= !(row[j] > Math.Floor(row[j]));
            }
        }
        return new ScoreRange(scored.Min(j => summary.Lowest[j]), scored.Max(j => summary.Highest[j]), whole);
    }
}
