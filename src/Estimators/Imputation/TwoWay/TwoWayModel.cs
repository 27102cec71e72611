using System.Runtime.Intrinsics;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.TwoWay;

/// <summary>
/// The two-way routine of van Ginkel, van der Ark and Sijtsma (2007) in one class: a score is expected to be the
/// person's weighted mean plus the item's mean less the overall mean, with the error variance of the item's subset.
/// </summary>
internal sealed class TwoWayModel
{
    /// <summary>Less than this share of a person's weights is rounding.</summary>
    private const double NoWeight = 1e-12;

    private readonly ScoreTable table;
    private readonly int[] subsetOf;
    private readonly Matrix personEffects;
    private readonly Matrix itemMeans;
    private readonly TwoWayErrors errors;

    public TwoWayModel(ScoreTable table, Subsets subsets, ErrorVariance variance, Workspace workspace)
    {
        int persons = table.Rows.Length;
        int items = subsets.Weights.Rows;
        int count = subsets.Weights.Columns;
        this.table = table;
        subsetOf = subsets.OfItem;
        personEffects = workspace.Matrix(persons, count);
        itemMeans = workspace.Matrix(1, items);
        Matrix divisors = workspace.Matrix(persons, count);
        Matrix overall = workspace.Matrix(1, count);
        SetPersonEffects(subsets.Weights, overall, divisors, workspace);
        for (int j = 0; j < items; j++)
        {
            // An item that nobody in the class answered gets the overall mean.
            itemMeans[0, j] = table.Counts[0, j] > 0 ? table.Sums[0, j] / table.Counts[0, j] : overall[0, subsetOf[j]];
        }
        Matrix membership = workspace.Matrix(count, items);
        for (int j = 0; j < items; j++)
        {
            membership[subsetOf[j], j] = 1;
        }
        Matrix residuals = Residuals(membership, workspace);
        if (variance.Formula == ErrorFormula.LeaveOneOut)
        {
            LeaveOwnScoreOut(residuals, subsets.Weights, overall, divisors);
        }
        errors = new TwoWayErrors(residuals, table, membership, variance, workspace);
    }

    /// <summary>On the scale of the table.</summary>
    public double Expected(int person, int item) => personEffects[person, subsetOf[item]] + itemMeans[0, item];

    public double ErrorSd(int person, int item) => errors.Sd(person, subsetOf[item]);

    private static Lanes RatioOrZero(Lanes numerator, Lanes denominator) =>
        (numerator / denominator) & Vector512.GreaterThan(denominator, Lanes.Zero);

    /// <summary>
    /// Each person's weighted mean in each subset, less the overall mean, which is left in <paramref name="overall"/>.
    /// The sums of the person's weights are left in <paramref name="divisors"/>.
    /// </summary>
    private void SetPersonEffects(Matrix weights, Matrix overall, Matrix divisors, Workspace workspace)
    {
        Matrix absoluteWeights = workspace.Copy(weights);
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

    private Matrix Residuals(Matrix membership, Workspace workspace)
    {
        Matrix residuals = workspace.Copy(table.Scores);
        Products.AddProduct(-1, personEffects, membership, residuals);
        for (int i = 0; i < residuals.Rows; i++)
        {
            Vectors.AddScaled(residuals.Vectors(i), -1, itemMeans.Vectors(0));
        }
        return residuals;
    }

    /// <summary>Takes each residual from the person's mean on the other items, where there is another.</summary>
    private void LeaveOwnScoreOut(Matrix residuals, Matrix weights, Matrix overall, Matrix divisors)
    {
        for (int i = 0; i < residuals.Rows; i++)
        {
            for (int j = 0; j < residuals.Columns; j++)
            {
                int k = subsetOf[j];
                double mean = personEffects[i, k] + overall[0, k];
                double others = divisors[i, k] - Math.Abs(weights[j, k]);
                if (others > NoWeight * divisors[i, k])
                {
                    double meanOfOthers = (mean * divisors[i, k] - weights[j, k] * table.Scores[i, j]) / others;
                    residuals[i, j] += mean - meanOfOthers;
                }
            }
        }
    }
}
