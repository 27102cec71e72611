using System.Runtime.Intrinsics;

namespace Sim.Numerics;

/// <summary>The loops that take most of the time, compiled for one width of register.</summary>
internal abstract class Kernels
{
    /// <summary>Those that fit this processor.</summary>
    public static readonly Kernels Native = OfThisProcessor();

    /// <summary>The doubles in a register.</summary>
    public abstract int Width { get; }

    public abstract void Accumulate(in Product product, ref double a);

    public abstract void FinishPanel(Matrix u, Matrix b, int first, int firstColumn, ReadOnlySpan<double> scales);

    public abstract void AddCrossProducts(in LaneProducts products, int firstRow, int endRow, Workspace workspace);

    public abstract void DotAtHoles(ReadOnlySpan<HoleQuad> quads, Matrix rows, Matrix byColumn, Span<double> results);

    public abstract void AddAtHoles(
        ReadOnlySpan<HoleQuad> quads,
        Matrix rows,
        ReadOnlySpan<double> factors,
        Matrix byColumn
    );

    public abstract void Eliminate(in Matrix a, int k, double reciprocal);

    public abstract void SweepLanes(Span<Lanes> triangle, Span<Lanes> pivots, Span<Lanes> column);

    public abstract void Predict(
        in LaneTable data,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<Lanes> coefficients,
        Span<Lanes> results
    );

    public abstract void AddWeightedRows(
        in LaneTable data,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<Lanes> weights,
        Span<Lanes> sums
    );

    private static Kernels OfThisProcessor()
    {
        if (Vector512.IsHardwareAccelerated)
        {
            return new Kernels<Register512>();
        }
        return Vector256.IsHardwareAccelerated ? new Kernels<Register256>() : new Kernels<Register128>();
    }
}

internal sealed class Kernels<T> : Kernels
    where T : unmanaged, IRegister<T>
{
    public override int Width => T.Width;

    public override void Accumulate(in Product product, ref double a) => ProductKernel<T>.Accumulate(product, ref a);

    public override void FinishPanel(Matrix u, Matrix b, int first, int firstColumn, ReadOnlySpan<double> scales) =>
        PanelKernel<T>.Finish(u, b, first, firstColumn, scales);

    public override void AddCrossProducts(in LaneProducts products, int firstRow, int endRow, Workspace workspace) =>
        LaneProductKernel<T>.Add(products, firstRow, endRow, workspace);

    public override void DotAtHoles(ReadOnlySpan<HoleQuad> quads, Matrix rows, Matrix byColumn, Span<double> results) =>
        HoleKernel<T>.Dot(quads, rows, byColumn, results);

    public override void AddAtHoles(
        ReadOnlySpan<HoleQuad> quads,
        Matrix rows,
        ReadOnlySpan<double> factors,
        Matrix byColumn
    ) => HoleKernel<T>.Add(quads, rows, factors, byColumn);

    public override void Predict(
        in LaneTable data,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<Lanes> coefficients,
        Span<Lanes> results
    ) => LaneRowKernel<T>.Predict(data, rows, coefficients, results);

    public override void AddWeightedRows(
        in LaneTable data,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<Lanes> weights,
        Span<Lanes> sums
    ) => LaneRowKernel<T>.AddWeightedRows(data, rows, weights, sums);

    public override void Eliminate(in Matrix a, int k, double reciprocal) =>
        InverseKernel<T>.Eliminate(a, k, reciprocal);

    public override void SweepLanes(Span<Lanes> triangle, Span<Lanes> pivots, Span<Lanes> column) =>
        LaneInverseKernel<T>.Sweep(triangle, pivots, column);
}
