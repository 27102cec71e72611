using System.Runtime.Intrinsics;
using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>The count, mean, variance (divisor N) and range of the observed values of each column.</summary>
internal readonly struct ColumnSummary
{
    private const int MeanRow = 0;
    private const int CountRow = 1;
    private const int VarianceRow = 2;
    private const int LowestRow = 3;
    private const int HighestRow = 4;

    private readonly Matrix table;

    public ColumnSummary(Matrix data, Workspace workspace)
    {
        table = workspace.Matrix(HighestRow + 1, data.Columns);
        for (int v = 0; v < data.VectorsPerRow; v++)
        {
            Lanes count = default;
            Lanes sum = default;
            Lanes squares = default;
            Lanes low = Vectors.Splat(double.MaxValue);
            Lanes high = -low;
            for (int i = 0; i < data.Rows; i++)
            {
                Lanes x = data.VectorAt(i, v);
                Lanes seen = Vector512.Equals(x, x);
                count += Lanes.One & seen;
                sum += x & seen;
                low = Vector512.ConditionalSelect(Vector512.LessThan(x, low), x, low);
                high = Vector512.ConditionalSelect(Vector512.GreaterThan(x, high), x, high);
            }

            // The mean of a constant is that constant exactly, so its variance is exactly 0.
            Lanes divisor = Vector512.Max(count, Lanes.One);
            Lanes mean = Vector512.ConditionalSelect(Vector512.Equals(low, high), low, sum / divisor);
            for (int i = 0; i < data.Rows; i++)
            {
                Lanes x = data.VectorAt(i, v) - mean;
                squares += (x * x) & Vector512.Equals(x, x);
            }
            table.VectorAt(MeanRow, v) = mean;
            table.VectorAt(CountRow, v) = count;
            table.VectorAt(VarianceRow, v) = squares / divisor;
            table.VectorAt(LowestRow, v) = low;
            table.VectorAt(HighestRow, v) = high;
        }
    }

    public Matrix Mean => table.Slice(MeanRow, 1);

    public ReadOnlySpan<double> Count => table.Row(CountRow);

    public ReadOnlySpan<double> Variance => table.Row(VarianceRow);

    public ReadOnlySpan<double> Lowest => table.Row(LowestRow);

    public ReadOnlySpan<double> Highest => table.Row(HighestRow);
}
