using System.Runtime.CompilerServices;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.Chained;

/// <summary>
/// Predictions for the rows that have an item. Observed values are the same in every chain, so they make one plain matrix
/// product, and only the imputed ones are read from the chains' far larger table.
/// </summary>
internal sealed class DonorPredictions
{
    private readonly Chains chains;
    private readonly Matrix observed;
    private readonly Matrix ofAllRows;

    public DonorPredictions(Chains chains)
    {
        this.chains = chains;
        observed = chains.Workspace.Matrix(chains.Items.Rows, chains.Size);
        ofAllRows = chains.Workspace.Matrix(chains.Items.Rows, Matrix.LaneCount);
        Span<double> means = chains.Summary.Mean.Row(0);
        for (int i = 0; i < observed.Rows; i++)
        {
            observed[i, 0] = 1;
            for (int j = 0; j < means.Length; j++)
            {
                double centred = chains.Items.At(i, j) - means[j];
                observed.At(i, j + 1) = double.IsNaN(centred) ? 0 : centred;
            }
        }
    }

    /// <param name="item">The outcome.</param>
    /// <param name="coefficients">A row for each column of the data, and a column for each chain.</param>
    /// <param name="results">For each row that has the item.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(IncompleteItem item, Matrix coefficients, Span<Lanes> results)
    {
        ofAllRows.Clear();
        Products.AddProduct(1, observed, coefficients, ofAllRows, chains.Workspace.Cores);
        ref Lanes sums = ref ofAllRows.VectorAt(0, 0);
        nint step = chains.Size;
        foreach (IncompleteItem other in chains.Incomplete)
        {
            if (other.Missing == item.Missing)
            {
                continue;
            }
            Lanes coefficient = coefficients.VectorAt(other.Column, 0);
            ref Lanes column = ref chains.Data[0, other.Column];
            foreach (int row in other.Missing)
            {
                ref Lanes sum = ref Unsafe.Add(ref sums, row);
                sum = Vectors.MultiplyAdd(coefficient, Unsafe.Add(ref column, row * step), sum);
            }
        }
        int[] rows = item.Observed;
        for (int k = 0; k < rows.Length; k++)
        {
            results[k] = Unsafe.Add(ref sums, rows[k]);
        }
    }

    /// <summary>A donor's value, on the centred scale.</summary>
    public double ValueOf(IncompleteItem item, int donor) => observed.At(item.Observed[donor], item.Column);
}
