using System.Runtime.Intrinsics;
using Sim.Numerics;

namespace Sim.Tests.Numerics;

/// <summary>Our kernels against MathNet, on shapes that cross every tile and panel boundary.</summary>
public class MatrixKernelTests
{
    private static readonly Gen<(int, int, int, long)> Shapes = Gen.Select(
        Gen.Int[1, 45],
        Gen.Int[1, 150],
        Gen.Int[1, 45],
        Gen.Long
    );

    private static Dense PositiveDefinite(int size, long seed)
    {
        Dense x = Given.Noise(size + 5, size, seed).Dense();
        return x.TransposeThisAndMultiply(x);
    }

    [Fact]
    public void ProductsEqualMathNets() => Expect.ForAll(Shapes, 60, shape =>
        {
            (int rows, int depth, int columns, long seed) = shape;
            Matrix a = Given.Noise(rows, depth, seed);
            Matrix b = Given.Noise(depth, columns, seed + 1);
            Matrix c = Given.Noise(rows, columns, seed + 2);
            Matrix d = c.Clone();
            Dense expected = c.Dense() + 0.5 * a.Dense() * b.Dense();
            Products.AddProduct(0.5, a, b, c);
            Products.AddTransposeProduct(0.5, a.Dense().Transpose().Ours(), b, d);
            Expect.Near(expected, c);
            Expect.Near(expected, d);
            var transposed = new Matrix(depth, rows);
            a.TransposeTo(transposed);
            Assert.Equal(a.Dense().Transpose().Ours().Storage, transposed.Storage);
            var cross = new Matrix(columns, columns);
            Products.AddCrossProduct(-2, b, cross);
            Expect.Near(-2 * b.Dense().TransposeThisAndMultiply(b.Dense()), cross);
        });

    [Fact]
    public void FactorsSolvesAndInversesEqualMathNets() => Expect.ForAll(Shapes, 30, shape =>
        {
            (int columns, int size, _, long seed) = shape;
            Dense a = PositiveDefinite(size, seed);
            Matrix u = a.Ours();
            Matrix inverse = a.Ours();
            Matrix b = Given.Noise(size, columns, seed + 1);
            Matrix row = Given.Noise(1, size, seed + 2);
            Assert.True(Cholesky.TryFactor(u));
            Expect.Near(a.Cholesky().Factor.Transpose(), u);
            Dense lower = a.Cholesky().Factor.Solve(b.Dense());
            Dense solution = row.Dense() * a.Inverse();
            Cholesky.SolveLower(u, b);
            Cholesky.Solve(u, row.Row(0));
            Expect.Near(lower, b);
            Expect.Near(solution, row);
            var determinant = new LogProduct();
            Assert.True(Inverse.TryPositiveDefinite(inverse, ref determinant));
            Expect.Near(a.Inverse(), inverse);
            Expect.Near(a.Cholesky().DeterminantLn, determinant.Log, 1e-8);
        });

    [Fact]
    public void ADependentColumnIsNamedAndTheRestStillFactors()
    {
        Dense x = Given.Noise(30, 12, 1).Dense();
        x.SetColumn(9, x.Column(2) - 3 * x.Column(8));
        Dense a = x.TransposeThisAndMultiply(x);
        Matrix u = a.Ours();
        Assert.False(Cholesky.TryFactor(a.Ours(), 1e-10));
        Assert.Equal(9, Cholesky.FactorSemidefinite(u, 1e-10));
        Expect.Near(u.Dense().TransposeThisAndMultiply(u.Dense()), a.Ours());
        Dense indefinite = Dense.Build.DenseOfRowArrays([1, 2], [2, 1]);
        Assert.False(Inverse.TryPositiveDefinite(indefinite.Ours()));
    }

    [Fact]
    public void EachLaneSolvesItsOwnWeightedRegression() =>
        Expect.ForAll(Gen.Select(Gen.Int[2, 22], Gen.Int[0, 100], Gen.Long), 25, given =>
        {
            (int size, int position, long seed) = given;
            int outcome = position % size;
            var workspace = new Workspace();
            int[] rows = [.. Enumerable.Range(0, 61).Where(row => row % 5 != 0)];
            LaneTable data = new(61, size, workspace);
            LaneTable products = new(size, size, workspace);
            var weights = new Lanes[rows.Length];
            Matrix[] lanes = [.. Enumerable.Range(0, 8).Select(lane => Given.Noise(61, size + 1, seed + lane))];
            for (int lane = 0; lane < 8; lane++)
            {
                foreach ((int k, int row) in rows.Index())
                {
                    Vectors.Lane(ref weights[k], lane) = Math.Exp(lanes[lane][row, size]);
                    for (int j = 0; j < size; j++)
                    {
                        Vectors.Lane(ref data[row, j], lane) = lanes[lane][row, j];
                    }
                }
            }
            var weightRows = new Matrix(rows.Length, 8);
            weights.Select(Vector512.Sqrt).ToArray().CopyTo(Vectors.All(weightRows));
            data.AddCrossProducts(1, rows, weightRows, products, workspace);
            var regression = new LaneRegression(size, workspace);
            regression.Factor(products, outcome, products);
            Lanes[] coefficients = [.. regression.Projection, default];
            Lanes[] predicted = new Lanes[rows.Length];
            regression.BackSolve(coefficients);
            data.Predict(rows, coefficients, predicted);
            for (int lane = 0; lane < 8; lane++)
            {
                double[] roots = [.. weights.Select(weight => Math.Sqrt(weight[lane]))];
                Dense all = Dense.Build.Dense(rows.Length, size, (k, j) => lanes[lane][rows[k], j] * roots[k]);
                Dense x = all.RemoveColumn(outcome);
                var fitted = x * x.QR().Solve(all.Column(outcome));
                double residualSquares = Math.Pow((all.Column(outcome) - fitted).L2Norm(), 2);
                Expect.Near(residualSquares, regression.ResidualSquares[lane], 1e-8);
                for (int k = 0; k < rows.Length; k++)
                {
                    Expect.Near(fitted[k], predicted[k][lane] * roots[k], 1e-8);
                }
            }
        });

    [Fact]
    public void AScopeGivesItsMemoryBackCleared()
    {
        var workspace = new Workspace();
        Matrix kept = workspace.Matrix(3, 3);
        kept.SetIdentity();
        using (workspace.Scope())
        {
            workspace.Doubles(200_000).Fill(7);
        }
        long before = GC.GetAllocatedBytesForCurrentThread();
        Span<double> again = workspace.Doubles(200_000);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.False(again.ContainsAnyExcept(0));
        Expect.Near(Dense.Build.DenseIdentity(3), kept);
    }
}
