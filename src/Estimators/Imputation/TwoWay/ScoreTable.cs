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
        (Rows, Scores, Seen) = (
            rows,
            workspace.Matrix(rows.Length, items.Columns),
            workspace.Matrix(rows.Length, items.Columns)
        );
        (Sums, Counts) = (workspace.Matrix(1, items.Columns), workspace.Matrix(1, items.Columns));
        List<(int, int)> missing = [];
        for (int i = 0; i < rows.Length; i++)
        {
            for (int v = 0; v < items.VectorsPerRow; v++)
            {
                Lanes x = items.VectorAt(rows[i], v),
                    used = ~Vector512.IsZero(keys.VectorAt(0, v)),
                    seen = Vector512.Equals(x, x) & used;
                Sums.VectorAt(0, v) += Scores.VectorAt(i, v) =
                    ((x - Vectors.Splat(midpoint)) * keys.VectorAt(0, v)) & seen;
                Counts.VectorAt(0, v) += Seen.VectorAt(i, v) = Lanes.One & seen;
                for (ulong bits = (used & ~seen).ExtractMostSignificantBits(); bits != 0; bits &= bits - 1)
                {
                    missing.Add((i, v * Matrix.LaneCount + (int)ulong.TrailingZeroCount(bits)));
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
