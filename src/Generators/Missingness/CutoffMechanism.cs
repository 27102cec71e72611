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
    public static RowsAtRisk Share(int given, Tail tail, double share) =>
        new(
            given,
            tail,
            share >= 1 ? double.NegativeInfinity : Gaussian.Quantile(1 - (tail == Tail.Both ? share / 2 : share))
        );

    public bool Contains(Draw complete, int row)
    {
        double z = complete.Standard[row, Given];
        return Tail switch
            {
                Tail.Upper => z,
                Tail.Lower => -z,
                _ => Math.Abs(z),
            } > Cutoff;
    }
}

/// <summary>Deletes with a fixed chance in the rows at risk. With every row at risk this is MCAR.</summary>
internal sealed class CutoffMechanism(Targets targets, RowsAtRisk atRisk, double chance) : IMechanism
{
    public void Delete(Draw complete, Matrix data, RandomStream random, Workspace workspace)
    {
        for (int row = 0; row < data.Rows; row++)
        {
            if (atRisk.Contains(complete, row))
            {
                targets.DeleteByChance(chance, data, row, random);
            }
        }
    }
}
