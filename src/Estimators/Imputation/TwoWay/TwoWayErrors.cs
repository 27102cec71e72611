using Sim.Numerics;

namespace Sim.Estimators.Imputation.TwoWay;

/// <summary>The error SD of each person in each subset of items.</summary>
internal sealed class TwoWayErrors
{
    private readonly Matrix ofSubsets;

    /// <summary>How many items of each subset each person answered, where the formula needs that.</summary>
    private readonly Matrix? answered;

    /// <param name="residuals">Of every score. Those of missing ones are ignored.</param>
    /// <param name="table">The scores.</param>
    /// <param name="membership">A row for each subset, with 1 for its items.</param>
    /// <param name="variance">The formula.</param>
    /// <param name="workspace">Holds the result.</param>
    public TwoWayErrors(
        Matrix residuals,
        ScoreTable table,
        Matrix membership,
        ErrorVariance variance,
        Workspace workspace
    )
    {
        ofSubsets = workspace.Matrix(1, membership.Rows);
        Matrix squares = SquaresByItem(residuals, table.Seen, workspace);
        if (variance.Formula == ErrorFormula.Predictive)
        {
            Matrix byItem = workspace.Matrix(membership.Columns, membership.Rows);
            membership.TransposeTo(byItem);
            answered = workspace.Matrix(residuals.Rows, membership.Rows);
            Products.AddProduct(1, table.Seen, byItem, answered.Value);
        }
        for (int k = 0; k < membership.Rows; k++)
        {
            double observed = Vectors.Dot(membership.Vectors(k), table.Counts.Vectors(0));
            double sumOfSquares = Vectors.Dot(membership.Vectors(k), squares.Vectors(0));
            double effects = answered is Matrix counts ? EffectsIn(k, counts, membership, table) : 1;
            ofSubsets[0, k] = Math.Sqrt(variance.Scale * sumOfSquares / Math.Max(1, observed - effects));
        }
    }

    /// <summary>A person with no answer in the subset counts as having one.</summary>
    public double Sd(int person, int subset) =>
        answered is Matrix counts
            ? ofSubsets[0, subset] * Math.Sqrt(1 + 1 / Math.Max(1, counts[person, subset]))
            : ofSubsets[0, subset];

    /// <summary>One for each person and each item with an answer, less one.</summary>
    private static int EffectsIn(int subset, Matrix answered, Matrix membership, ScoreTable table)
    {
        int persons = Enumerable.Range(0, answered.Rows).Count(i => answered[i, subset] > 0);
        int items = Enumerable.Range(0, membership.Columns).Count(j => membership[subset, j] * table.Counts[0, j] > 0);
        return persons + items - 1;
    }

    private static Matrix SquaresByItem(Matrix residuals, Matrix seen, Workspace workspace)
    {
        Matrix squares = workspace.Matrix(1, residuals.Columns);
        for (int v = 0; v < residuals.VectorsPerRow; v++)
        {
            Lanes sum = Lanes.Zero;
            for (int i = 0; i < residuals.Rows; i++)
            {
                Lanes residual = residuals.VectorAt(i, v) * seen.VectorAt(i, v);
                sum = Vectors.MultiplyAdd(residual, residual, sum);
            }
            squares.VectorAt(0, v) = sum;
        }
        return squares;
    }
}
