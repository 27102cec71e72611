using System.Runtime.Intrinsics;
using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>The count, mean, variance (divisor N) and range of the observed values of each column.</summary>
internal readonly struct ColumnSummary
{
    private readonly Matrix table;

    public ColumnSummary(Matrix data, Workspace workspace)
    {
        table = workspace.Matrix(5, data.Columns);
        for (int v = 0; v < data.VectorsPerRow; v++)
        {
            Lanes count = default,
                sum = default,
                squares = default,
                low = Vectors.Splat(double.MaxValue),
                high = -low;
            for (int i = 0; i < data.Rows; i++)
            {
                Lanes x = data.VectorAt(i, v),
                    seen = Vector512.Equals(x, x);
                (count, sum) = (count + (Lanes.One & seen), sum + (x & seen));
                low = Vector512.ConditionalSelect(Vector512.LessThan(x, low), x, low);
                high = Vector512.ConditionalSelect(Vector512.GreaterThan(x, high), x, high);
            }

            // The mean of a constant is that constant exactly, so its variance is exactly 0.
            Lanes divisor = Vector512.Max(count, Lanes.One),
                mean = Vector512.ConditionalSelect(Vector512.Equals(low, high), low, sum / divisor);
            for (int i = 0; i < data.Rows; i++)
            {
                Lanes x = data.VectorAt(i, v) - mean;
                squares += (x * x) & Vector512.Equals(x, x);
            }
            (table.VectorAt(0, v), table.VectorAt(1, v), table.VectorAt(2, v)) = (mean, count, squares / divisor);
            (table.VectorAt(3, v), table.VectorAt(4, v)) = (low, high);
        }
    }

    public Matrix Mean => table.Slice(0, 1);

    public ReadOnlySpan<double> Count => table.Row(1);

    public ReadOnlySpan<double> Variance => table.Row(2);

    public ReadOnlySpan<double> Lowest => table.Row(3);

    public ReadOnlySpan<double> Highest => table.Row(4);
}
