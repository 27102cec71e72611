using System.Runtime.Intrinsics;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Scaling;

/// <summary>
/// The covariances of keyed items, and the largest ones that their marginal distributions allow, in one common unit.
/// Alpha, H and the item selection use only their ratios.
/// </summary>
internal readonly record struct ItemCovariances(Matrix Observed, Matrix Largest)
{
    private const int MostSteps = 12;

    /// <param name="items">Complete data.</param>
    /// <param name="keys">Each item's sign; 0 leaves it out.</param>
    /// <param name="wantsLargest">Without it, <see cref="Largest"/> is left at zero.</param>
    /// <param name="workspace">Holds the result.</param>
    public static ItemCovariances Of(Matrix items, ReadOnlySpan<double> keys, bool wantsLargest, Workspace workspace)
    {
        var result = new ItemCovariances(
            workspace.Matrix(items.Columns, items.Columns),
            workspace.Matrix(items.Columns, items.Columns)
        );
        using Workspace.Mark scope = workspace.Scope();
        Matrix keyed = workspace.Matrix(items.Rows, items.Columns);
        Matrix signs = workspace.Matrix(1, items.Columns);
        keys.CopyTo(signs.Row(0));
        int? highestScore = KeyFromZero(items, signs, keyed);
        if (highestScore <= MostSteps)
        {
            result.FromCounts(keyed, highestScore.Value, workspace);
            return result;
        }
        Moments.Centre(keyed, workspace.Matrix(1, items.Columns));
        Products.AddCrossProduct(1, keyed, result.Observed);
        if (wantsLargest)
        {
            SortColumns(keyed, workspace);
            Products.AddCrossProduct(1, keyed, result.Largest);
        }
        return result;
    }

    /// <summary>
    /// Keys the items and shifts each to start at 0. Returns the highest score if all are whole numbers.
    /// </summary>
    private static int? KeyFromZero(Matrix items, Matrix signs, Matrix keyed)
    {
        Lanes highest = Lanes.Zero;
        Lanes fractions = Lanes.Zero;
        for (int v = 0; v < items.VectorsPerRow; v++)
        {
            Lanes sign = signs.VectorAt(0, v);
            Lanes lowest = Vectors.Splat(double.MaxValue);
            Lanes used = ~Vector512.IsZero(sign);
            for (int i = 0; i < items.Rows; i++)
            {
                lowest = Vector512.MinNative(lowest, (items.VectorAt(i, v) & used) * sign);
            }
            for (int i = 0; i < items.Rows; i++)
            {
                Lanes score = (items.VectorAt(i, v) & used) * sign - lowest;
                keyed.VectorAt(i, v) = score;
                highest = Vector512.MaxNative(highest, score);
                fractions |= score - Vector512.Floor(score);
            }
        }
        return fractions == Lanes.Zero ? (int)Math.Min(Vectors.Largest(highest), int.MaxValue) : null;
    }

    private static Lanes CountAbove(int step, Matrix scores, int vector)
    {
        Vector512<long> count = default;
        Lanes bound = Vectors.Splat(step);
        for (int i = 0; i < scores.Rows; i++)
        {
            // A true comparison is -1 as an integer.
            count -= Vector512.GreaterThan(scores.VectorAt(i, vector), bound).AsInt64();
        }
        return Vector512.ConvertToDouble(count);
    }

    private static void SortColumns(Matrix data, Workspace workspace)
    {
        Span<Lanes> columns = workspace.Span<Lanes>(data.Rows);
        for (int v = 0; v < data.VectorsPerRow; v++)
        {
            for (int i = 0; i < data.Rows; i++)
            {
                columns[i] = data.VectorAt(i, v);
            }
            LaneSort.Sort(columns, workspace);
            for (int i = 0; i < data.Rows; i++)
            {
                data.VectorAt(i, v) = columns[i];
            }
        }
    }

    /// <summary>
    /// In units of n^2 both are whole numbers, so ties are exact. Sorted columns need no sorting: if a and b cases pass
    /// a step of each item, min(a, b) of the sorted rows pass both.
    /// </summary>
    private void FromCounts(Matrix scores, int steps, Workspace workspace)
    {
        Matrix passing = workspace.Matrix(steps, scores.Columns);
        Matrix totals = workspace.Matrix(1, scores.Columns);
        for (int step = 0; step < steps; step++)
        {
            for (int v = 0; v < scores.VectorsPerRow; v++)
            {
                Lanes passed = CountAbove(step, scores, v);
                passing.VectorAt(step, v) = passed;
                totals.VectorAt(0, v) += passed;
            }
        }
        for (int j = 0; j < scores.Columns; j++)
        {
            for (int v = 0; v < scores.VectorsPerRow; v++)
            {
                Lanes both = Lanes.Zero;
                for (int s = 0; s < steps; s++)
                {
                    for (int t = 0; t < steps; t++)
                    {
                        both += Vector512.MinNative(Vectors.Splat(passing.At(s, j)), passing.VectorAt(t, v));
                    }
                }
                Largest.VectorAt(j, v) = both * scores.Rows;
            }
        }
        Products.AddCrossProduct(scores.Rows, scores, Observed);
        Products.AddTransposeProduct(-1, totals, totals, Observed);
        Products.AddTransposeProduct(-1, totals, totals, Largest);
    }
}
