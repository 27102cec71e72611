using Sim.Generators.Populations;
using Sim.Numerics;

namespace Sim.Generators.Missingness;

internal enum Tail
{
    Upper,
    Lower,
    Both,
}

/// <summary>The rows in which a variable's standard score lies beyond a cutoff.</summary>
internal sealed record RowsAtRisk(int Given, Tail Tail, double Cutoff)
{
    public static RowsAtRisk All { get; } = new(0, Tail.Upper, double.NegativeInfinity);

    /// <summary>The cutoff that puts a given share of a normal population at risk.</summary>
    public static RowsAtRisk Share(int given, Tail tail, double share)
    {
        double shareOfTail = tail == Tail.Both ? share / 2 : share;
        double cutoff = share >= 1 ? double.NegativeInfinity : Gaussian.Quantile(1 - shareOfTail);
        return new RowsAtRisk(given, tail, cutoff);
    }

    /// <summary>The share of a normal population that is at risk.</summary>
    public double NormalShare => Math.Min(1, (Tail == Tail.Both ? 2 : 1) * Gaussian.Cdf(-Cutoff));

    public bool Contains(Draw complete, int row) => Extremity(complete, row) > Cutoff;

    /// <summary>How far a row's score lies toward the tail.</summary>
    public double Extremity(Draw complete, int row)
    {
        double z = complete.Standard[row, Given];
        return Tail switch
        {
            Tail.Upper => z,
            Tail.Lower => -z,
            _ => Math.Abs(z),
        };
    }
}
