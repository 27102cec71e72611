namespace Sim.Simulation.Planning;

/// <summary>
/// The levels that a search can try. Counts such as n lie 5% apart, and other numbers a hundredth of their range.
/// </summary>
/// <param name="Levels">In increasing order.</param>
internal sealed record Lattice(IReadOnlyList<double> Levels)
{
    private const double Ratio = 1.05;
    private const int EvenSteps = 100;

    public bool IsOfCounts { get; } = AreCounts(Levels);

    /// <summary>The usual distance between neighbours, on the scale of <see cref="PositionOf"/>.</summary>
    public double Step => IsOfCounts ? Math.Log(Ratio) : (Levels[^1] - Levels[0]) / EvenSteps;

    /// <summary>The decimals that tell a tenth of a step.</summary>
    public int Digits => IsOfCounts ? 0 : Math.Clamp(1 - (int)Math.Floor(Math.Log10(Step)), 0, 15);

    public static bool AreCounts(IEnumerable<double> levels) =>
        levels.All(level => level >= 2 && double.IsInteger(level));

    /// <param name="low">The first level.</param>
    /// <param name="high">The last.</param>
    /// <param name="given">Levels that it must have, where they lie between those.</param>
    public static Lattice Between(double low, double high, IReadOnlyList<double> given)
    {
        IEnumerable<double> steps = AreCounts([low, high, .. given])
            ? Enumerable
                .Range(0, (int)Math.Log(high / low, Ratio) + 1)
                .Select(k => Math.Round(low * Math.Pow(Ratio, k)))
            : Enumerable.Range(0, EvenSteps).Select(k => Math.Round(low + k * (high - low) / EvenSteps, 12));
        return new([.. steps.Append(high).Union(given).Where(level => level >= low && level <= high).Order()]);
    }

    public double PositionOf(int index) => IsOfCounts ? Math.Log(Levels[index]) : Levels[index];

    public double LevelAt(double position) => IsOfCounts ? Math.Exp(position) : position;

    public int Nearest(double position) =>
        Enumerable.Range(0, Levels.Count).MinBy(k => Math.Abs(PositionOf(k) - position));
}
