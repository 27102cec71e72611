using Sim.Numerics;
using Sim.Simulation.Measures;

namespace Sim.Simulation.Planning;

/// <summary>What the replications at one level give.</summary>
/// <param name="Index">The level's position in the lattice.</param>
/// <param name="Measured">The measure.</param>
/// <param name="Used">The replications behind it.</param>
/// <param name="Run">All replications at that level.</param>
internal sealed record CurvePoint(int Index, Measured Measured, int Used, int Run);

/// <summary>A point on the scales where the curve is nearly straight.</summary>
internal sealed record LinkedPoint(double X, double Y, double Weight);

/// <summary>
/// The value that a measure should have. A share is taken on the probit scale, where power is linear in the root of n.
/// </summary>
internal sealed record CurveTarget(double Value, bool IsShare)
{
    /// <summary>An error from fewer replications is itself too uncertain to be a weight.</summary>
    private const int FewestReplications = 10;
    private const double Rounding = 1e-9;

    public double Y => IsShare ? Gaussian.Quantile(Value) : Value;

    public static bool IsInformative(CurvePoint point) =>
        point.Used >= FewestReplications && double.IsFinite(point.Measured.Mcse);

    public double ValueAt(double y) => IsShare ? Gaussian.Cdf(y) : y;

    public LinkedPoint Link(CurvePoint point, Lattice lattice)
    {
        double x = lattice.PositionOf(point.Index);
        if (!IsShare)
        {
            double mcse = Math.Max(point.Measured.Mcse, Rounding * (1 + Math.Abs(Value)));
            return new LinkedPoint(x, point.Measured.Value, 1 / (mcse * mcse));
        }

        // Half a hit and half a miss keep a share of 0 or 1 on the scale.
        double share = (point.Measured.Value * point.Used + 0.5) / (point.Used + 1);
        return new LinkedPoint(x, Gaussian.Quantile(share), point.Used / Math.Pow(SdOfShare(share), 2));
    }

    /// <summary>That of a single replication near the target, on the linked scale.</summary>
    public double SdOfOne(IEnumerable<CurvePoint> points)
    {
        CurvePoint nearest = points.MinBy(point => Math.Abs(point.Measured.Value - Value))!;
        return IsShare ? SdOfShare(Value) : nearest.Measured.Mcse * Math.Sqrt(nearest.Used);
    }

    private static double SdOfShare(double share) =>
        Math.Sqrt(share * (1 - share)) / Gaussian.Density(Gaussian.Quantile(share));
}
