using System.Numerics.Tensors;
using Sim.Estimators.Analyses;
using Sim.Estimators.Normal;
using Sim.Models;
using Sim.Numerics;

namespace Sim.Estimators.Imputation;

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

    private static ScoreRange Observed(Sample sample)
    {
        Matrix items = sample.Items;
        int[] scored = sample.Analysis.ScoredItems;
        bool whole = true;
        ColumnSummary summary = sample.Summary;
        for (int i = 0; i < items.Rows && whole; i++)
        {
            Span<double> row = items.Row(i);
            foreach (int j in scored)
            {
                // A missing value compares false, and so counts as whole.
                whole &= !(row[j] > Math.Floor(row[j]));
            }
        }
        return new ScoreRange(scored.Min(j => summary.Lowest[j]), scored.Max(j => summary.Highest[j]), whole);
    }
}
