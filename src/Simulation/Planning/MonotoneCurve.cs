namespace Sim.Simulation.Planning;

/// <summary>
/// The rising or falling curve that is nearest to some points, by pooling adjacent violators (Ayer and others, 1955).
/// </summary>
internal sealed class MonotoneCurve
{
    private const double ClearSlope = 3;

    private readonly List<LinkedPoint> pooled = [];

    /// <param name="points">In order of their positions.</param>
    public MonotoneCurve(IReadOnlyList<LinkedPoint> points)
    {
        LinkedPoint centre = points.Aggregate(Pooled);
        double covariance = points.Sum(point => point.Weight * (point.X - centre.X) * (point.Y - centre.Y));
        double variance = points.Sum(point => point.Weight * Math.Pow(point.X - centre.X, 2));
        Direction = covariance < 0 ? -1 : 1;
        HasClearDirection = points.Count > 1 && Math.Abs(covariance) > ClearSlope * Math.Sqrt(variance);
        foreach (LinkedPoint point in points)
        {
            pooled.Add(point);
            while (pooled is [.., LinkedPoint before, LinkedPoint last] && Direction * (last.Y - before.Y) <= 0)
            {
                pooled.RemoveAt(pooled.Count - 1);
                pooled[^1] = Pooled(before, last);
            }
        }
    }

    /// <summary>1 if it rises, and -1 if it falls.</summary>
    public int Direction { get; }

    public bool HasClearDirection { get; }

    /// <summary>
    /// For a value that it does not cross: 1 if that lies further to the right, and -1 if to the left.
    /// </summary>
    public int SideOf(double y) => Direction * (y > pooled[0].Y ? 1 : -1);

    public double? Crossing(double y) =>
        pooled
            .Zip(pooled.Skip(1))
            .Where(ends => (ends.First.Y - y) * (ends.Second.Y - y) <= 0)
            .Select(ends =>
                (double?)double.Lerp(ends.First.X, ends.Second.X, (y - ends.First.Y) / (ends.Second.Y - ends.First.Y))
            )
            .FirstOrDefault();

    private static LinkedPoint Pooled(LinkedPoint first, LinkedPoint second)
    {
        double weight = first.Weight + second.Weight;
        double share = second.Weight / weight;
        return new LinkedPoint(double.Lerp(first.X, second.X, share), double.Lerp(first.Y, second.Y, share), weight);
    }
}
