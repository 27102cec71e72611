using Sim.Numerics;

namespace Sim.Estimators.Imputation.TwoWay;

/// <summary>Weights of the items in each subset's person mean, and the subset that each item is imputed from.</summary>
internal sealed record Subsets(Matrix Weights, int[] OfItem)
{
    public static Subsets Single(int items, Workspace workspace) =>
        From(workspace.Matrix(1, items), byLoadings: false, workspace);

    /// <summary>
    /// An item belongs where it has its largest absolute loading. The weights are the loadings, or else 1 inside a
    /// subset.
    /// </summary>
    public static Subsets From(Matrix loadings, bool byLoadings, Workspace workspace)
    {
        var subsets = new Subsets(workspace.Matrix(loadings.Columns, loadings.Rows), new int[loadings.Columns]);
        loadings.TransposeTo(subsets.Weights);
        for (int j = 0; j < loadings.Columns; j++)
        {
            Span<double> weights = subsets.Weights.Row(j);
            int subset = 0;
            for (int k = 1; k < weights.Length; k++)
            {
                if (Math.Abs(weights[k]) > Math.Abs(weights[subset]))
                {
                    subset = k;
                }
            }
            subsets.OfItem[j] = subset;
            if (!byLoadings)
            {
                weights.Clear();
                weights[subset] = 1;
            }
        }
        return subsets;
    }
}
