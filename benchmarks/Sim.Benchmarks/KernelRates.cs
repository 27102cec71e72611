using MathNet.Numerics.LinearAlgebra;
using Sim.Generators.Populations;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;
using Sim.Reports.Formats;
using Matrix = Sim.Numerics.Matrix;

namespace Sim.Benchmarks;

/// <summary>
/// The hottest kernels at the sizes that the studies use, against the core's multiply-add peak and against MathNet.
/// </summary>
internal static class KernelRates
{
    private const double Giga = 1e9;
    private const double MicrosecondsInSecond = 1e6;

    public static IEnumerable<Table> Run()
    {
        MathNet.Numerics.Control.UseSingleThread();
        double peak = PeakRate.Measure();
        Kernel[] kernels =
        [
            CrossProduct(1000, 40),
            LaneCrossProducts(200, 16),
            LaneFactor(28),
            Factor(315),
            Invert(16),
        ];
        string[] columns = ["µs", "GFLOPS", "% of peak", "MathNet, µs", "times as fast"];
        Table table = Table.Plain(["kernel"], columns, kernels.Select(kernel => Measure(kernel, peak)));
        string note =
            $"The measured peak is {Numbers.Fixed(peak / Giga, 1)} GFLOPS. "
            + "Only the operations that the result needs are counted, so one triangle of a symmetric matrix.";
        return [table with { Title = "Kernels on one core", Notes = [note] }];
    }

    private static Row Measure(Kernel kernel, double peak)
    {
        double ours = InProcess.SecondsOf(kernel.Ours);
        double theirs = InProcess.SecondsOf(kernel.Theirs);
        double rate = kernel.Flops / ours;
        return new Row(
            [kernel.Name],
            [
                Field.Of(MicrosecondsInSecond * ours, 1),
                Field.Of(rate / Giga, 1),
                Field.Of(100 * rate / peak, 0),
                Field.Of(MicrosecondsInSecond * theirs, 1),
                Field.Of(theirs / ours, 1),
            ]
        );
    }

    private static Kernel CrossProduct(int rows, int columns)
    {
        Matrix x = Noise(rows, columns);
        Matrix result = new Workspace().Matrix(columns, columns);
        Matrix<double> dense = Dense(x);
        Matrix<double> denseResult = Dense(result);
        return new Kernel(
            $"cross-product, {rows} x {columns}",
            (double)rows * columns * (columns + 1),
            () => Products.AddCrossProduct(1, x, result),
            () => dense.TransposeThisAndMultiply(dense, denseResult)
        );
    }

    private static Kernel LaneCrossProducts(int rows, int columns)
    {
        LaneTable x = InEveryLane(Noise(rows, columns));
        var result = new LaneTable(columns, columns, new Workspace());
        var workspace = new Workspace();
        int[] allRows = [.. Enumerable.Range(0, rows)];
        Kernel single = CrossProduct(rows, columns);
        return new Kernel(
            $"cross-products of {Matrix.LaneCount} chains, {rows} x {columns}",
            Matrix.LaneCount * single.Flops,
            () => x.AddCrossProducts(1, allRows, null, result, workspace),
            () => OncePerLane(single.Theirs)
        );
    }

    private static Kernel LaneFactor(int size)
    {
        LaneTable products = InEveryLane(PositiveDefinite(size));
        var regression = new LaneRegression(size, new Workspace());
        Kernel single = Factor(size);
        return new Kernel(
            $"Cholesky of {Matrix.LaneCount} chains, {size} x {size}",
            Matrix.LaneCount * single.Flops,
            () => regression.Factor(products, size / 2, products),
            () => OncePerLane(single.Theirs)
        );
    }

    private static Kernel Factor(int size)
    {
        Matrix a = PositiveDefinite(size);
        Matrix work = new Workspace().Matrix(size, size);
        Matrix<double> dense = Dense(a);
        return new Kernel(
            $"Cholesky, {size} x {size}",
            Math.Pow(size, 3) / 3,
            () => Cholesky.TryFactor(Copied(a, work)),
            () => dense.Cholesky()
        );
    }

    private static Kernel Invert(int size)
    {
        Matrix a = PositiveDefinite(size);
        Matrix work = new Workspace().Matrix(size, size);
        Matrix<double> dense = Dense(a);
        return new Kernel(
            $"inverse, {size} x {size}",
            Math.Pow(size, 3),
            () => Inverse.TryPositiveDefinite(Copied(a, work)),
            () => dense.Inverse()
        );
    }

    private static Matrix Noise(int rows, int columns) =>
        NormalPopulation.Independent(rows, columns, RandomStream.FromSeed(1), new Workspace());

    private static Matrix<double> Dense(Matrix matrix) => CreateMatrix.DenseOfArray(matrix.ToArray());

    private static Matrix PositiveDefinite(int size) => Moments.Of(Noise(2 * size, size), new Workspace()).Covariance;

    private static LaneTable InEveryLane(Matrix matrix)
    {
        var table = new LaneTable(matrix.Rows, matrix.Columns, new Workspace());
        foreach ((int i, int j, double value) in Dense(matrix).EnumerateIndexed())
        {
            table[i, j] = Vectors.Splat(value);
        }
        return table;
    }

    private static void OncePerLane(Action action)
    {
        for (int lane = 0; lane < Matrix.LaneCount; lane++)
        {
            action();
        }
    }

    private static Matrix Copied(Matrix source, Matrix target)
    {
        source.CopyTo(target);
        return target;
    }

    /// <summary>The same work done by our code and by MathNet, and the floating-point operations in it.</summary>
    private sealed record Kernel(string Name, double Flops, Action Ours, Action Theirs);
}
