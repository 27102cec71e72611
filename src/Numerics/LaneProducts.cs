namespace Sim.Numerics;

/// <summary>Sign times the sum of (f x)(f x)' over some rows, to be added to the lower triangle of a target.</summary>
internal readonly ref struct LaneProducts(
    LaneTable data,
    double sign,
    ReadOnlySpan<int> rows,
    ReadOnlySpan<Lanes> factors,
    LaneTable target
)
{
    public readonly LaneTable Data = data;
    public readonly double Sign = sign;
    public readonly ReadOnlySpan<int> Rows = rows;

    /// <summary>Empty if all are 1.</summary>
    public readonly ReadOnlySpan<Lanes> Factors = factors;
    public readonly LaneTable Target = target;
}
