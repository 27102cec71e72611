using System.Runtime.Intrinsics;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.TwoWay;

/// <summary>Weights of the items in each subset's person mean, and the subset that each item is imputed from.</summary>
internal sealed record Subsets(Matrix Weights, int[] OfItem)
{
    public static Subsets Single(int items, Workspace workspace) =>
        From(workspace.Matrix(1, items), byLoadings: false, workspace);

    /// <summary>An item belongs where it has its largest absolute loading. The weights are the loadings, or else 1 inside a subset.</summary>
    public static Subsets From(Matrix loadings, bool byLoadings, Workspace workspace)
    {
        var subsets = new Subsets(workspace.Matrix(loadings.Columns, loadings.Rows), new int[loadings.Columns]);
        loadings.TransposeTo(subsets.Weights);
        for (int j = 0; j < loadings.Columns; j++)
        {
            Span<double> weights = subsets.Weights.Row(j);
            for (int k = 1; k < weights.Length; k++)
            {
                subsets.OfItem[j] = Math.Abs(weights[k]) > Math.Abs(weights[subsets.OfItem[j]]) ? k : subsets.OfItem[j];
            }
            if (!byLoadings)
            {
                weights.Clear();
                weights[subsets.OfItem[j]] = 1;
            }
        }
        return subsets;
    }
}

/// <summary>
/// The two-way routine of van Ginkel, van der Ark and Sijtsma (2007) in one class: a score is expected to be the person's
/// weighted mean plus the item's mean less the overall mean, with the error variance of the item's subset.
/// </summary>
internal sealed class TwoWayModel
{
    private readonly ScoreTable table;
    private readonly int[] subsetOf;
    private readonly Matrix personEffects;
    private readonly Matrix itemMeans;
    private readonly Matrix errorSds;

    public TwoWayModel(ScoreTable table, Subsets subsets, double errorScale, Workspace workspace)
    {
        int persons = table.Rows.Length,
            items = subsets.Weights.Rows,
            count = subsets.Weights.Columns;
        (this.table, subsetOf) = (table, subsets.OfItem);
        (personEffects, itemMeans, errorSds) = (
            workspace.Matrix(persons, count),
            workspace.Matrix(1, items),
            workspace.Matrix(1, count)
        );
        using Workspace.Mark scope = workspace.Scope();
        Matrix sizes = workspace.Copy(subsets.Weights),
            divisors = workspace.Matrix(persons, count),
            overall = workspace.Matrix(1, count),
            overallDivisors = workspace.Matrix(1, count);
        foreach (ref Lanes weight in Vectors.All(sizes))
        {
            weight = Vector512.Abs(weight);
        }
        Products.AddProduct(1, table.Scores, subsets.Weights, personEffects);
        Products.AddProduct(1, table.Seen, sizes, divisors);
        Products.AddProduct(1, table.Sums, subsets.Weights, overall);
        Products.AddProduct(1, table.Counts, sizes, overallDivisors);
        for (int v = 0; v < overall.VectorsPerRow; v++)
        {
            // A person with no observed item in a subset gets the overall mean.
            Lanes mean = overall.VectorAt(0, v) = Ratio(overall.VectorAt(0, v), overallDivisors.VectorAt(0, v));
            for (int i = 0; i < persons; i++)
            {
                personEffects.VectorAt(i, v) = Ratio(
                    personEffects.VectorAt(i, v) - mean * divisors.VectorAt(i, v),
                    divisors.VectorAt(i, v)
                );
            }
        }
        for (int j = 0; j < items; j++)
        {
            // So does an item that nobody in the class answered.
            itemMeans[0, j] = table.Counts[0, j] > 0 ? table.Sums[0, j] / table.Counts[0, j] : overall[0, subsetOf[j]];
        }
        SetErrors(errorScale, workspace);
    }

    /// <summary>On the scale of the table.</summary>
    public double Expected(int person, int item) => personEffects[person, subsetOf[item]] + itemMeans[0, item];

    public double ErrorSd(int item) => errorSds[0, subsetOf[item]];

    private static Lanes Ratio(Lanes top, Lanes bottom) => (top / bottom) & Vector512.GreaterThan(bottom, Lanes.Zero);

    private void SetErrors(double errorScale, Workspace workspace)
    {
        int items = subsetOf.Length;
        Matrix membership = workspace.Matrix(errorSds.Columns, items),
            residuals = workspace.Copy(table.Scores),
            squares = workspace.Matrix(1, items);
        for (int j = 0; j < items; j++)
        {
            membership[subsetOf[j], j] = 1;
        }
        Products.AddProduct(-1, personEffects, membership, residuals);
        for (int v = 0; v < residuals.VectorsPerRow; v++)
        {
            Lanes sum = Lanes.Zero,
                means = itemMeans.VectorAt(0, v);
            for (int i = 0; i < residuals.Rows; i++)
            {
                Lanes residual = (residuals.VectorAt(i, v) - means) * table.Seen.VectorAt(i, v);
                sum = Vectors.MultiplyAdd(residual, residual, sum);
            }
            squares.VectorAt(0, v) = sum;
        }
        for (int k = 0; k < membership.Rows; k++)
        {
            double observed = Vectors.Dot(membership.Vectors(k), table.Counts.Vectors(0));
            errorSds[0, k] = Math.Sqrt(
                errorScale * Vectors.Dot(membership.Vectors(k), squares.Vectors(0)) / Math.Max(1, observed - 1)
            );
        }
    }
}
