using Sim.Estimators.Normal;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Losses;

/// <summary>
/// <see cref="CaseScores"/> for complete data, without a row of all moments for each case. Along a direction, a case
/// with residual r has the score (r'K u)(r'K v + c) - u'K v.
/// </summary>
internal static class CompleteScores
{
    /// <summary>The sum of the scores' outer products, over the directions.</summary>
    /// <param name="rows">The cases.</param>
    /// <param name="origin">One row, whose difference from a case is its residual.</param>
    /// <param name="precision">K.</param>
    /// <param name="directions">u, v and c.</param>
    /// <param name="workspace">Holds the result.</param>
    public static Matrix OuterProducts(
        Matrix rows,
        Matrix origin,
        Matrix precision,
        DirectionFactors directions,
        Workspace workspace
    )
    {
        int count = directions.U.Columns;
        Matrix sum = workspace.Matrix(count, count);
        using Workspace.Mark scope = workspace.Scope();
        Matrix ku = Products.Of(precision, directions.U, workspace);
        Matrix kv = Products.Of(precision, directions.V, workspace);
        Matrix constant = workspace.Matrix(1, count);
        for (int j = 0; j < ku.Rows; j++)
        {
            for (int v = 0; v < ku.VectorsPerRow; v++)
            {
                constant.VectorAt(0, v) -= ku.VectorAt(j, v) * directions.V.VectorAt(j, v);
            }
        }

        // The origin is taken off after the products.
        Matrix firstShift = Products.Of(origin, ku, workspace);
        Matrix secondShift = Products.Of(origin, kv, workspace);
        Vectors.AddScaled(secondShift, -1, directions.OfMeans);
        Matrix first = workspace.Matrix(CaseProducts.Chunk / 2, count);
        Matrix second = workspace.Matrix(first.Rows, count);
        for (int start = 0; start < rows.Rows; start += first.Rows)
        {
            Matrix chunk = rows.Slice(start, Math.Min(first.Rows, rows.Rows - start));
            Matrix scores = first.Slice(0, chunk.Rows);
            Products.Multiply(chunk, ku, scores);
            Products.Multiply(chunk, kv, second.Slice(0, chunk.Rows));
            for (int v = 0; v < scores.VectorsPerRow; v++)
            {
                Lanes ofFirst = firstShift.VectorAt(0, v);
                Lanes ofSecond = secondShift.VectorAt(0, v);
                Lanes added = constant.VectorAt(0, v);
                for (int i = 0; i < scores.Rows; i++)
                {
                    ref Lanes score = ref scores.VectorAt(i, v);
                    score = Vectors.MultiplyAdd(score - ofFirst, second.VectorAt(i, v) - ofSecond, added);
                }
            }
            Products.AddUpperProduct(1, scores, scores, sum);
        }
        sum.MirrorUpper();
        return sum;
    }
}
