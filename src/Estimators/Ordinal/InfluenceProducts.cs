using Sim.Numerics;

namespace Sim.Estimators.Ordinal;

/// <summary>
/// The sums of products of the cases' influences. The influence on a threshold depends on the category alone, so its
/// products need only the sums of all influences within each category.
/// </summary>
internal static class InfluenceProducts
{
    /// <param name="influence">A row for each packed moment, and a column for each case.</param>
    /// <param name="statistics">What the rows are of.</param>
    /// <param name="margins">Those of the ordered variables.</param>
    /// <param name="products">Takes the result.</param>
    /// <param name="workspace">Scratch memory.</param>
    public static void Fill(
        Matrix influence,
        ResponseMoments statistics,
        OrderedMargin[] margins,
        Matrix products,
        Workspace workspace
    )
    {
        int[] ofThresholds = [.. margins.SelectMany(margin => margin.Rows)];
        int[] others = [.. Enumerable.Range(0, influence.Rows - ofThresholds.Length).Except(statistics.Constants)];
        Matrix ofOthers = ByCase(influence, others, workspace);
        Matrix among = workspace.Matrix(others.Length, others.Length);
        Products.AddCrossProduct(1, ofOthers, among);
        for (int a = 0; a < others.Length; a++)
        {
            Scatter(among.Row(a), others, products.Row(others[a]));
        }
        AddThresholds(margins, ofOthers, others, products, workspace);
        AddThresholds(margins, ByCase(influence, ofThresholds, workspace), ofThresholds, products, workspace);
    }

    private static Matrix ByCase(Matrix influence, int[] rows, Workspace workspace)
    {
        Matrix byCase = workspace.Matrix(influence.Columns, rows.Length);
        using Workspace.Mark scope = workspace.Scope();
        Matrix chosen = workspace.Matrix(rows.Length, influence.Columns);
        for (int k = 0; k < rows.Length; k++)
        {
            influence.Row(rows[k]).CopyTo(chosen.Row(k));
        }
        chosen.TransposeTo(byCase);
        return byCase;
    }

    private static void Scatter(ReadOnlySpan<double> values, int[] positions, Span<double> target)
    {
        for (int k = 0; k < values.Length; k++)
        {
            target[positions[k]] = values[k];
        }
    }

    private static void AddThresholds(
        OrderedMargin[] margins,
        Matrix byCase,
        int[] positions,
        Matrix products,
        Workspace workspace
    )
    {
        foreach (OrderedMargin margin in margins)
        {
            using Workspace.Mark scope = workspace.Scope();
            Matrix sums = workspace.Matrix(margin.Count + 1, byCase.Columns);
            for (int i = 0; i < byCase.Rows; i++)
            {
                Vectors.AddScaled(sums.Vectors(margin.Categories[i]), 1, byCase.Vectors(i));
            }
            Matrix own = Products.Of(margin.Influence, sums, workspace);
            for (int k = 0; k < own.Rows; k++)
            {
                for (int other = 0; other < positions.Length; other++)
                {
                    products.SetSymmetric(margin.Rows[k], positions[other], own.At(k, other));
                }
            }
        }
    }
}
