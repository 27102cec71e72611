namespace Sim.Simulation.Measures;

/// <summary>The count, sum and sum of squares of some numbers.</summary>
internal readonly record struct Spread(double Count, double Sum, double Squares)
{
    public double Mean => Sum / Count;

    public double MeanSquare => Squares / Count;

    /// <summary>With divisor n - 1.</summary>
    public double Variance => Count < 2 ? double.NaN : Math.Max(0, Squares - Sum * Mean) / (Count - 1);

    public double Sd => Math.Sqrt(Variance);

    /// <summary>The standard error of the mean.</summary>
    public double MeanError => Math.Sqrt(Variance / Count);

    public static Spread Of(double value) => new(1, value, value * value);

    public static Spread Total(IEnumerable<Spread> spreads) =>
        spreads.Aggregate(default(Spread), (sum, spread) => sum + spread);

    public static Spread operator +(Spread a, Spread b) => new(a.Count + b.Count, a.Sum + b.Sum, a.Squares + b.Squares);

    public static Spread operator -(Spread a, Spread b) => new(a.Count - b.Count, a.Sum - b.Sum, a.Squares - b.Squares);
}
