using Sim.Numerics;

namespace Sim.Estimators.Imputation.Mixed;

/// <summary>The predictors, category and weight of each case that a categorical model is fitted to.</summary>
internal sealed record WeightedCases(Matrix Predictors, int[] Categories, double[] Weights, int CategoryCount)
{
    /// <summary>
    /// The observed cases, and the pseudo-observations of White, Daniel and Royston (2010) that keep the estimates finite:
    /// one of each category half a standard deviation to either side of each predictor's mean. As in mice, they weigh as
    /// much together as there are columns.
    /// </summary>
    public static WeightedCases Augmented(ChainItem item, Matrix observed, Workspace workspace)
    {
        int levels = item.Levels.Length;
        int added = 2 * (observed.Columns - 1) * levels;
        Matrix predictors = workspace.Matrix(observed.Rows + added, observed.Columns);
        observed.CopyTo(predictors.Slice(0, observed.Rows));
        Matrix means = workspace.Matrix(1, observed.Columns);
        Vectors.MeanOfRows(observed, means);
        int row = observed.Rows;
        for (int j = 1; j < observed.Columns; j++)
        {
            foreach (double value in SidesOf(observed, j, means[0, j]))
            {
                for (int category = 0; category < levels; category++)
                {
                    means.Row(0).CopyTo(predictors.Row(row));
                    predictors[row, j] = value;
                    row++;
                }
            }
        }
        return new WeightedCases(
            predictors,
            [
                .. item.Values.Select(value => Array.BinarySearch(item.Levels, value)),
                .. Enumerable.Range(0, added).Select(k => k % levels),
            ],
            [.. Enumerable.Repeat(1.0, observed.Rows), .. Enumerable.Repeat((double)observed.Columns / added, added)],
            levels
        );
    }

    /// <summary>Within the predictor's range.</summary>
    private static double[] SidesOf(Matrix observed, int column, double mean)
    {
        (double squares, double least, double most) = (0, mean, mean);
        for (int i = 0; i < observed.Rows; i++)
        {
            double value = observed.At(i, column);
            squares += (value - mean) * (value - mean);
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
        }
        double half = Math.Sqrt(squares / (observed.Rows - 1)) / 2;
        return [Math.Max(least, mean - half), Math.Min(most, mean + half)];
    }
}
