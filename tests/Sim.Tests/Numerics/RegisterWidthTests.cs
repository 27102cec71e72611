using Sim.Numerics;

namespace Sim.Tests.Numerics;

/// <summary>Every width gives the same bits. The runtime emulates those that the processor lacks.</summary>
public class RegisterWidthTests
{
    private static readonly Gen<(int, int, int, long)> Shapes = Gen.Select(
        Gen.Int[1, 60],
        Gen.Int[1, 140],
        Gen.Int[1, 110],
        Gen.Long
    );

    [Fact]
    public void InProducts() =>
        AllAgree(
            (kernels, rows, depth, columns, seed) =>
            {
                Matrix a = Given.Noise(rows, depth, seed);
                Matrix c = Given.Noise(rows, columns, seed + 1);
                kernels.Accumulate(
                    new Product(0.3, a.Stride, 1, Given.Noise(depth, columns, seed + 2), c),
                    ref a.At(0, 0)
                );
                return c;
            }
        );

    [Fact]
    public void InTheUpperTriangleOfACrossProduct() =>
        AllAgree(
            (kernels, _, depth, columns, seed) =>
            {
                Matrix a = Given.Noise(depth, columns, seed);
                var c = new Matrix(columns, columns);
                kernels.Accumulate(new Product(1, 1, a.Stride, a, c) { IsUpperOnly = true }, ref a.At(0, 0));
                c.MirrorUpper();
                return c;
            }
        );

    [Fact]
    public void InPanelsAndEliminations() =>
        AllAgree(
            (kernels, size, _, _, seed) =>
            {
                Matrix a = Given.Noise(size, size, seed);
                kernels.FinishPanel(
                    Given.Noise(size, size, seed + 1),
                    a,
                    0,
                    0,
                    Given.Noise(1, Math.Min(8, size), seed).Row(0)
                );
                for (int k = 0; k < size; k++)
                {
                    kernels.Eliminate(a, k, 1 / a[k, k]);
                }
                return a;
            }
        );

    [Fact]
    public void InLanes() =>
        AllAgree(
            (kernels, size, rows, _, seed) =>
            {
                var workspace = new Workspace();
                var data = new LaneTable(rows, size, workspace);
                var products = new LaneTable(size, size, workspace);
                for (int i = 0; i < rows; i++)
                {
                    Vectors.All(Given.Noise(size, 8, seed + i)).CopyTo(data.Row(i));
                }
                int[] all = [.. Enumerable.Range(0, rows)];
                kernels.AddCrossProducts(
                    new LaneProducts(data, -1, all, Vectors.All(Given.Noise(rows, 8, seed)), products),
                    0,
                    size,
                    workspace
                );
                var predicted = new Lanes[rows];
                kernels.Predict(data, all, products.Row(size - 1), predicted);
                kernels.AddWeightedRows(data, all, predicted, products.Row(size - 1));
                var triangle = new Matrix(size * (size + 1) / 2, 8);
                for (int a = 0; a < size; a++)
                {
                    products.Row(a)[..(a + 1)].CopyTo(Vectors.All(triangle)[(a * (a + 1) / 2)..]);
                }
                kernels.SweepLanes(Vectors.All(triangle), new Lanes[size], new Lanes[size]);
                return triangle;
            }
        );

    [Fact]
    public void AtHoles() =>
        AllAgree(
            (kernels, size, _, _, seed) =>
            {
                Matrix rows = Given.Noise(4, size, seed);
                Matrix byColumn = Given.Noise(size, size, seed + 1);
                var quad = new HoleQuad { Column = size / 2 };
                for (int k = 0; k < HoleQuad.Size; k++)
                {
                    quad.Rows[k] = k;
                    quad.Places[k] = 3 - k;
                }
                var values = new double[HoleQuad.Size];
                kernels.DotAtHoles([quad], rows, byColumn, values);
                kernels.AddAtHoles([quad], rows, values, byColumn);
                return byColumn;
            }
        );

    private static void AllAgree(Func<Kernels, int, int, int, long, Matrix> compute) =>
        Expect.ForAll(Shapes, 20, shape =>
        {
            double[] With(Kernels kernels) =>
                compute(kernels, shape.Item1, shape.Item2, shape.Item3, shape.Item4).Storage.ToArray();
            double[] widest = With(new Kernels<Register512>());
            Assert.Contains(widest, value => double.IsNormal(value));
            Assert.Equal(widest, With(new Kernels<Register256>()));
            Assert.Equal(widest, With(new Kernels<Register128>()));
        });
}
