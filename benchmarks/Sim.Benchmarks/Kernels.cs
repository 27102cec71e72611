using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using Sim.Generators.Populations;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;
using Sim.Reports.Tables;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;
using Matrix = Sim.Numerics.Matrix;

namespace Sim.Benchmarks;

/// <summary>The hottest kernels at the sizes that the studies use, against the core's multiply-add peak and against MathNet.</summary>
internal static class Kernels
{
    private const int PeakChains = 12;
    private const int PeakRounds = 10_000;

    public static IEnumerable<Table> Run()
    {
        MathNet.Numerics.Control.UseSingleThread();
        var sink = new Lanes[1];
        double peak =
            2.0 * PeakChains * Matrix.LaneCount * PeakRounds / Time(() => sink[0] = MultiplyAddChains(sink[0]));
        Row RowOf((string Name, double Flops, Action Ours, Action Theirs) kernel)
        {
            (double ours, double theirs) = (Time(kernel.Ours), Time(kernel.Theirs));
            return new Row(
                [kernel.Name],
                [
                    Field.Of(1e6 * ours, 1),
                    Field.Of(kernel.Flops / ours / 1e9, 1),
                    Field.Of(100 * kernel.Flops / ours / peak, 0),
                    Field.Of(1e6 * theirs, 1),
                    Field.Of(theirs / ours, 1),
                ]
            );
        }
        yield return Table.Plain(
            ["kernel"],
            ["µs", "GFLOPS", "% of peak", "MathNet, µs", "times as fast"],
            new[]
            {
                CrossProduct(1000, 40),
                LaneCrossProducts(200, 16),
                LaneFactor(28),
                Factor(405),
                Invert(16),
            }.Select(RowOf)
        ) with
        {
            Title = "Kernels on one core",
            Notes =
            [
                $"The measured peak is {Numbers.Fixed(peak / 1e9, 1)} GFLOPS. Only the operations that the result needs are counted, so one triangle of a symmetric matrix.",
            ],
        };
    }

    private static double Time(Action action) =>
        InProcess.Seconds(
            (_, clock) =>
            {
                clock.Start();
                for (int i = 0; i < 10; i++)
                {
                    action();
                }
                clock.Stop();
            }
        ) / 10;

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

    private static Action EightTimes(Action action) => () => Array.ForEach(new int[Matrix.LaneCount], _ => action());

    private static (string, double, Action, Action) CrossProduct(int rows, int columns)
    {
        (Matrix x, Matrix result) = (Noise(rows, columns), new Workspace().Matrix(columns, columns));
        (Matrix<double> dense, Matrix<double> denseResult) = (Dense(x), Dense(result));
        return (
            $"cross-product, {rows} x {columns}",
            (double)rows * columns * (columns + 1),
            () => Products.AddCrossProduct(1, x, result),
            () => dense.TransposeThisAndMultiply(dense, denseResult)
        );
    }

    private static (string, double, Action, Action) LaneCrossProducts(int rows, int columns)
    {
        (LaneTable x, LaneTable result, int[] all) = (
            InEveryLane(Noise(rows, columns)),
            new LaneTable(columns, columns, new Workspace()),
            [.. Enumerable.Range(0, rows)]
        );
        return (
            $"cross-products of 8 chains, {rows} x {columns}",
            8.0 * rows * columns * (columns + 1),
            () => x.AddCrossProducts(1, all, [], result),
            EightTimes(CrossProduct(rows, columns).Item4)
        );
    }

    private static (string, double, Action, Action) LaneFactor(int size)
    {
        (LaneTable products, LaneRegression regression) = (
            InEveryLane(PositiveDefinite(size)),
            new LaneRegression(size, new Workspace())
        );
        return (
            $"Cholesky of 8 chains, {size} x {size}",
            8 * Math.Pow(size, 3) / 3,
            () => regression.Factor(products, size / 2, products),
            EightTimes(Factor(size).Item4)
        );
    }

    private static (string, double, Action, Action) Factor(int size)
    {
        (Matrix a, Matrix work) = (PositiveDefinite(size), new Workspace().Matrix(size, size));
        Matrix<double> dense = Dense(a);
        return (
            $"Cholesky, {size} x {size}",
            Math.Pow(size, 3) / 3,
            () => Cholesky.TryFactor(Copied(a, work)),
            () => dense.Cholesky()
        );
    }

    private static (string, double, Action, Action) Invert(int size)
    {
        (Matrix a, Matrix work) = (PositiveDefinite(size), new Workspace().Matrix(size, size));
        Matrix<double> dense = Dense(a);
        return (
            $"inverse, {size} x {size}",
            Math.Pow(size, 3),
            () => Inverse.TryPositiveDefinite(Copied(a, work)),
            () => dense.Inverse()
        );
    }

    private static Matrix Copied(Matrix source, Matrix target)
    {
        source.CopyTo(target);
        return target;
    }

    /// <summary>Enough independent chains in registers to keep every multiply-add unit busy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes MultiplyAddChains(Lanes start)
    {
        Lanes x = Vectors.Splat(1e-9),
            a = start,
            b = a + x,
            c = b + x,
            d = c + x,
            e = d + x,
            f = e + x,
            g = f + x,
            h = g + x,
            i = h + x,
            j = i + x,
            k = j + x,
            l = k + x;
        for (int round = 0; round < PeakRounds; round++)
        {
            (a, b, c, d) = (
                Vectors.MultiplyAdd(x, x, a),
                Vectors.MultiplyAdd(x, x, b),
                Vectors.MultiplyAdd(x, x, c),
                Vectors.MultiplyAdd(x, x, d)
            );
            (e, f, g, h) = (
                Vectors.MultiplyAdd(x, x, e),
                Vectors.MultiplyAdd(x, x, f),
                Vectors.MultiplyAdd(x, x, g),
                Vectors.MultiplyAdd(x, x, h)
            );
            (i, j, k, l) = (
                Vectors.MultiplyAdd(x, x, i),
                Vectors.MultiplyAdd(x, x, j),
                Vectors.MultiplyAdd(x, x, k),
                Vectors.MultiplyAdd(x, x, l)
            );
        }
        return (a + b + c + d + e + f + g + h + i + j + k + l) * x;
    }
}
