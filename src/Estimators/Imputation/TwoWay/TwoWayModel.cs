using System.Runtime.Intrinsics;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.TwoWay;

/// <summary>
/// The two-way routine of van Ginkel, van der Ark and Sijtsma (2007) in one class: a score is expected to be the
/// person's weighted mean plus the item's mean less the overall mean, with the error variance of the item's subset.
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
        int persons = table.Rows.Length;
        int items = subsets.Weights.Rows;
        int count = subsets.Weights.Columns;
        this.table = table;
        subsetOf = subsets.OfItem;
        personEffects = workspace.Matrix(persons, count);
        itemMeans = workspace.Matrix(1, items);
        errorSds = workspace.Matrix(1, count);
        using Workspace.Mark scope = workspace.Scope();
        Matrix overall = workspace.Matrix(1, count);
        SetPersonEffects(subsets.Weights, overall, workspace);
        for (int j = 0; j < items; j++)
        {
            // An item that nobody in the class answered gets the overall mean.
            itemMeans[0, j] = table.Counts[0, j] > 0 ? table.Sums[0, j] / table.Counts[0, j] : overall[0, subsetOf[j]];
        }
        SetErrors(errorScale, workspace);
    }

    /// <summary>On the scale of the table.</summary>
    public double Expected(int person, int item) => personEffects[person, subsetOf[item]] + itemMeans[0, item];

    public double ErrorSd(int item) => errorSds[0, subsetOf[item]];

    private static Lanes RatioOrZero(Lanes numerator, Lanes denominator) =>
        (numerator / denominator) & Vector512.GreaterThan(denominator, Lanes.Zero);

    /// <summary>
    /// Each person's weighted mean in each subset, less the overall mean, which is left in <paramref name="overall"/>.
    /// </summary>
    private void SetPersonEffects(Matrix weights, Matrix overall, Workspace workspace)
    {
        Matrix absoluteWeights = workspace.Copy(weights);
        Matrix divisors = workspace.Matrix(personEffects.Rows, weights.Columns);
        Matrix overallDivisors = workspace.Matrix(1, weights.Columns);
        foreach (ref Lanes weight in Vectors.All(absoluteWeights))
        {
            weight = Vector512.Abs(weight);
        }
        Products.AddProduct(1, table.Scores, weights, personEffects);
        Products.AddProduct(1, table.Seen, absoluteWeights, divisors);
        Products.AddProduct(1, table.Sums, weights, overall);
        Products.AddProduct(1, table.Counts, absoluteWeights, overallDivisors);
        for (int v = 0; v < overall.VectorsPerRow; v++)
        {
            Lanes mean = RatioOrZero(overall.VectorAt(0, v), overallDivisors.VectorAt(0, v));
            overall.VectorAt(0, v) = mean;
            for (int i = 0; i < divisors.Rows; i++)
            {
                // A person with no observed item in a subset gets the overall mean.
                Lanes divisor = divisors.VectorAt(i, v);
                personEffects.VectorAt(i, v) = RatioOrZero(personEffects.VectorAt(i, v) - mean * divisor, divisor);
            }
        }
    }

    private void SetErrors(double errorScale, Workspace workspace)
    {
        int items = subsetOf.Length;
        Matrix membership = workspace.Matrix(errorSds.Columns, items);
        Matrix residuals = workspace.Copy(table.Scores);
        Matrix squares = workspace.Matrix(1, items);
        for (int j = 0; j < items; j++)
        {
            membership[subsetOf[j], j] = 1;
        }
        Products.AddProduct(-1, personEffects, membership, residuals);
        for (int v = 0; v < residuals.VectorsPerRow; v++)
        {
            Lanes sum = Lanes.Zero;
            Lanes means = itemMeans.VectorAt(0, v);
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
            double sumOfSquares = Vectors.Dot(membership.Vectors(k), squares.Vectors(0));
            errorSds[0, k] = Math.Sqrt(errorScale * sumOfSquares / Math.Max(1, observed - 1));
        }
    }
}
