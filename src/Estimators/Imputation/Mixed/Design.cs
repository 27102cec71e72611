using Sim.Numerics;

namespace Sim.Estimators.Imputation.Mixed;

/// <summary>
/// The predictors of one item, for the cases that have it and for those that lack it. The first column is 1. Others
/// that the observed cases cannot tell from earlier ones are left out.
/// </summary>
internal readonly record struct Design(Matrix Observed, Matrix Missing)
{
    private const double SmallestOwnShare = 1e-8;

    public int Width => Observed.Columns;

    /// <param name="all">The columns of every item, for all cases.</param>
    /// <param name="columns">Those that are to predict.</param>
    /// <param name="item">The outcome.</param>
    /// <param name="workspace">Holds the result.</param>
    public static Design Of(Matrix all, int[] columns, ChainItem item, Workspace workspace)
    {
        Matrix observed = Gather(all, item.Observed, columns, workspace);
        Matrix products = workspace.Matrix(observed.Columns, observed.Columns);
        Products.AddCrossProduct(1, observed, products);
        if (Cholesky.FactorSemidefinite(products, SmallestOwnShare) >= 0)
        {
            columns = [.. columns.Where((_, k) => products[k + 1, k + 1] > 0)];
            observed = Gather(all, item.Observed, columns, workspace);
        }
        return new Design(observed, Gather(all, item.Missing, columns, workspace));
    }

    /// <summary>Adds to estimates a normal draw whose covariance is a multiple of the inverse of U'U.</summary>
    public static void Perturb(
        Span<double> estimates,
        Matrix root,
        double scale,
        RandomStream random,
        Workspace workspace
    )
    {
        Span<double> noise = workspace.Doubles(estimates.Length);
        for (int k = 0; k < noise.Length; k++)
        {
            Vectors.AddScaled(noise[k..], random.Normal(), root.Row(k)[k..]);
        }
        Cholesky.Solve(root, noise);
        Vectors.AddScaled(estimates, scale, noise);
    }

    private static Matrix Gather(Matrix all, int[] rows, int[] columns, Workspace workspace)
    {
        Matrix chosen = workspace.Matrix(rows.Length, 1 + columns.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            Span<double> from = all.Row(rows[i]);
            Span<double> to = chosen.Row(i);
            to[0] = 1;
            for (int k = 0; k < columns.Length; k++)
            {
                to[k + 1] = from[columns[k]];
            }
        }
        return chosen;
    }
}
