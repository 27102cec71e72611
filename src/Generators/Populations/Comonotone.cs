namespace Sim.Generators.Populations;

internal static class Comonotone
{
    /// <summary>
    /// The covariance of two scores with unit steps when they are in the same order, from each one's chances of passing
    /// its steps. Two steps passed with chances p and q are then both passed with chance min(p, q).
    /// </summary>
    public static double Covariance(
        IEnumerable<double> first,
        bool firstReversed,
        IEnumerable<double> second,
        bool secondReversed
    )
    {
        IEnumerable<double> firstChances = Keyed(first, firstReversed);
        IEnumerable<double> secondChances = Keyed(second, secondReversed);
        return firstChances.Sum(p => secondChances.Sum(q => Math.Min(p, q) - p * q));
    }

    private static IEnumerable<double> Keyed(IEnumerable<double> chances, bool reversed) =>
        reversed ? chances.Select(chance => 1 - chance) : chances;
}
