using System.Runtime.Intrinsics;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.TwoWay;

/// <summary>The scores of one class of persons: keyed, less the midpoint, and 0 where missing or auxiliary.</summary>
internal sealed class ScoreTable
{
    /// <param name="items">All persons' items.</param>
    /// <param name="rows">The persons of this class. One may be there several times.</param>
    /// <param name="keys">One row of signs.</param>
    /// <param name="midpoint">The score that is subtracted.</param>
    /// <param name="workspace">Holds the table.</param>
    public ScoreTable(Matrix items, int[] rows, Matrix keys, double midpoint, Workspace workspace)
    {
        Rows = rows;
        Scores = workspace.Matrix(rows.Length, items.Columns);
        Seen = workspace.Matrix(rows.Length, items.Columns);
        Sums = workspace.Matrix(1, items.Columns);
        Counts = workspace.Matrix(1, items.Columns);
        List<(int, int)> missing = [];
        for (int i = 0; i < rows.Length; i++)
        {
            for (int v = 0; v < items.VectorsPerRow; v++)
            {
                Lanes x = items.VectorAt(rows[i], v);
                Lanes used = ~Vector512.IsZero(keys.VectorAt(0, v));
                Lanes seen = Vector512.Equals(x, x) & used;
                Lanes score = ((x - Vectors.Splat(midpoint)) * keys.VectorAt(0, v)) & seen;
                Lanes count = Lanes.One & seen;
                Scores.VectorAt(i, v) = score;
                Seen.VectorAt(i, v) = count;
                Sums.VectorAt(0, v) += score;
                Counts.VectorAt(0, v) += count;
                ulong missingLanes = (used & ~seen).ExtractMostSignificantBits();
                while (missingLanes != 0)
                {
                    int lane = (int)ulong.TrailingZeroCount(missingLanes);
                    missing.Add((i, v * Matrix.LaneCount + lane));
                    missingLanes &= missingLanes - 1;
                }
            }
        }
        Missing = [.. missing];
    }

    public int[] Rows { get; }

    public Matrix Scores { get; }

    /// <summary>1 where a score is observed.</summary>
    public Matrix Seen { get; }

    public Matrix Sums { get; }

    public Matrix Counts { get; }

    public (int Person, int Item)[] Missing { get; }
}
