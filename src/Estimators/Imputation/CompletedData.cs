using Sim.Estimators.Normal;
using Sim.Numerics;

namespace Sim.Estimators.Imputation;

/// <summary>
/// Data whose imputations change. With the observed values O and the imputed ones Y, the cross-products are
/// O'O + G + G' for G = Y'(O + Y / 2), which costs a row's length for each missing value.
/// </summary>
internal sealed class CompletedData
{
    private readonly Workspace workspace;
    private readonly Matrix observedSums;
    private readonly Matrix observedProducts;
    private readonly HoleProducts products;
    private readonly Matrix half;

    /// <summary>O and O + Y / 2, measured from the origin.</summary>
    private readonly Matrix observed;
    private readonly Matrix halfway;
    private readonly int[] holeRows;
    private readonly int[] holeColumns;

    /// <summary>The imputations start at the origin.</summary>
    public CompletedData(Matrix data, Matrix origin, MissingPatterns patterns, Workspace workspace)
    {
        this.workspace = workspace;
        observed = workspace.Copy(data);
        int holes = 0;
        for (int g = 0; g < patterns.Count; g++)
        {
            holes += patterns.Rows(g).Length * patterns.Missing(g).Length;
        }
        holeRows = new int[holes];
        holeColumns = new int[holes];
        CentreAndListHoles(origin, patterns);
        halfway = workspace.Copy(observed);
        products = new HoleProducts(Holes, data.Columns);
        Imputed = workspace.Matrix(1, products.Length);
        half = workspace.Matrix(data.Columns, data.Columns);
        observedSums = workspace.Matrix(1, data.Columns);
        observedProducts = workspace.Matrix(data.Columns, data.Columns);
        Vectors.MeanOfRows(observed, observedSums);
        Vectors.Scale(observedSums, data.Rows);
        Products.AddCrossProduct(1, observed, observedProducts);
    }

    public int Cases => observed.Rows;

    /// <summary>The missing values, row by row, with the patterns in their order.</summary>
    public Holes Holes => new(holeRows, holeColumns);

    /// <summary>One row with Y at each hole.</summary>
    public Matrix Imputed { get; }

    /// <summary>Fills a row with K_j. O for the hole in each column j. It needs one spare place.</summary>
    public void Multiply(Matrix precision, Matrix results) =>
        products.Dot(observed, precision, results, workspace.Cores);

    /// <summary>Fills in the mean, and the upper triangle of the scatter about it.</summary>
    public void Summarise(Matrix mean, Matrix scatter)
    {
        ReadOnlySpan<double> values = Imputed.Row(0)[..holeRows.Length];
        Matrix target = halfway;
        observedSums.CopyTo(mean);
        for (int hole = 0; hole < values.Length; hole++)
        {
            target.At(holeRows[hole], holeColumns[hole]) = values[hole] / 2;
            mean.At(0, holeColumns[hole]) += values[hole];
        }
        Vectors.Scale(mean, 1.0 / Cases);
        half.Clear();
        products.Add(halfway, Imputed, half, workspace.Cores);
        observedProducts.CopyTo(scatter);
        Vectors.AddScaled(scatter, 1, half);
        half.AddTransposeTo(scatter);
        Products.AddUpperProduct(-Cases, mean, mean, scatter);
    }

    private void CentreAndListHoles(Matrix origin, MissingPatterns patterns)
    {
        int hole = 0;
        for (int g = 0; g < patterns.Count; g++)
        {
            foreach (int row in patterns.Rows(g))
            {
                Vectors.AddScaled(observed.Vectors(row), -1, origin.Vectors(0));
                foreach (int j in patterns.Missing(g))
                {
                    observed[row, j] = 0;
                    holeRows[hole] = row;
                    holeColumns[hole] = j;
                    hole++;
                }
            }
        }
    }
}
